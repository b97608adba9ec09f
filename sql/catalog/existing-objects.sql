-- Which of the names in $1, each `schema.name`, belong to a table or a function.
-- The catalog needs no grant on the schemas. A function of `public` also counts where the search path finds it.
SELECT wanted.name
FROM unnest($1::text[]) AS wanted (name),
  split_part(wanted.name, '.', 1) AS schema_name,
  split_part(wanted.name, '.', 2) AS object_name
WHERE EXISTS (
    SELECT FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
    WHERE c.relname = object_name::name AND n.nspname = schema_name
  )
  OR EXISTS (
    SELECT FROM pg_proc p JOIN pg_namespace n ON n.oid = p.pronamespace
    WHERE p.proname = object_name::name
      AND (n.nspname = schema_name OR (schema_name = 'public' AND pg_function_is_visible(p.oid)))
  )
