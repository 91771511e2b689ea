"""The figures of ``amdhpc tracks`` and ``amdhpc stalls``."""
