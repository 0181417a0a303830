"""KLIC deliveries."""
