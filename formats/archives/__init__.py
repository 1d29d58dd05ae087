"""Archives and disk images, one kind to a module. `members.Kind` is what each of them fills."""
