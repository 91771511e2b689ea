"""The movie of a run. `request`, `layout` and `encoders` import no matplotlib."""
