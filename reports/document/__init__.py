"""The document model, its two renderers, and sheets."""
