"""The reference pages that are written from the source. Each module yields a page's paragraphs."""
