"""Pure fluids: the defaults of our six gases, and what every other fluid takes from CoolProp or from theory."""
