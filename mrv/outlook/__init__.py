"""Looking ahead for one plant. Nothing here is stored, or changes what is issuable.

`forecasting` has `forecast(db, project)` and `forecast_of(calculation)`. `simulation`, which alone needs numpy, has
`uncertainty(db, project)` and `uncertainty_of(calculation)`.
"""
