"""Pure fluids: the defaults of our own gases, and what every other fluid takes from CoolProp or from theory."""
