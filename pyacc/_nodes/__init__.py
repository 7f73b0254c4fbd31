"""Typed trees: the classes that `-> Name` builds. The door is `module.typed_nodes`."""
