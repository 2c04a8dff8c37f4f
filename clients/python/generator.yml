# Discriminators become string literals, and not an enum class each.
literal_enums: true
