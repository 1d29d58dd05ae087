"""What Softdisk packed beside its games."""
