"""Design container shipping networks.

The names in ``__all__`` are the whole public API. Every subpackage is private and may change
in any release.
"""
