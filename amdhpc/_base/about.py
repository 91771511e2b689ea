"""What this is, and whom to cite."""

VERSION = "1.1.0"
CITATION = (
    "C. B. Korn, S. Klumpp, R. Lipowsky and U. S. Schwarz, Stochastic simulations of cargo "
    "transport by processive molecular motors (2009), arXiv:0912.2171"
)
