"""From a job file to validated points. Nothing here knows of the kernel, MPI or HDF5."""
