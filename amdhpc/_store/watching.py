"""Files that h5py reads through Python, so that a failure to read is not taken for damage."""


class Watched:
    """Remembers a read that failed. h5py may word that as damage, or take it for "not there"."""

    failure: OSError | MemoryError | None = None

    def raise_any_failure(self) -> None:
        """And forget it: its traceback holds HDF5's hold on this object, which would crash the exit."""
        failure, self.failure = self.failure, None
        if failure:
            raise failure
