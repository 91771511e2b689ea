"""This process among its MPI ranks: how they are started, and how they talk."""
