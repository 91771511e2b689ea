"""The jobs of Korn et al. (2009), and the code that turns their results into its figures."""
