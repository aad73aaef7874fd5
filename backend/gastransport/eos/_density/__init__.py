"""The default density: CoolProp's Helmholtz equations of fluids and mixtures, solved in compiled formulas."""
