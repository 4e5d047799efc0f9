"""Tagging and counting on a Dask cluster: what `--scheduler` runs."""

from tokid.errors import import_extra

for _module in ("distributed", "fsspec"):
    import_extra(_module, "dask")
