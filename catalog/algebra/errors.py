"""Where the exceptions were defined in version 0.1. Its pickles name this module."""

from catalog.errors import CatalogError, InputError, LockedError, StoreError

__all__ = ["CatalogError", "InputError", "LockedError", "StoreError"]
