"""The public C ABI."""
