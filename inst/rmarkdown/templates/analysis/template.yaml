name: Regression corrected for measurement error
description: Estimates, a comparison of methods, diagnostics and plots, from corrcal.
create_dir: false
