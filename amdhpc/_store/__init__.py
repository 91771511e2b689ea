"""What a job keeps on disk: its journal while it runs, and its result file afterwards."""
