packages:
  - packages/*

# rules_js asks which packages may run install scripts. None may.
onlyBuiltDependencies: []
