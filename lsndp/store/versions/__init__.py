"""DVC: versions of feeds, instances and models, each named by its hash."""
