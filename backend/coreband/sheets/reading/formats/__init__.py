"""A reader for each file format. All give the same grid of cells, under the same limits."""
