\i test/support/checks.sql
CREATE TEMP VIEW ours AS
SELECT pg_proc.* FROM pg_proc JOIN pg_depend ON objid = pg_proc.oid AND deptype = 'e'
WHERE refobjid = (SELECT oid FROM pg_extension WHERE extname = 'orienteering');

-- Names, types and defaults are the contract.
SELECT replace(format(E'%s(%s)\n    RETURNS %s', proname, pg_get_function_arguments(oid), pg_get_function_result(oid)),
               'double precision', 'float8') COLLATE "C"
FROM ours ORDER BY 1;

-- What runs the caller's queries is PARALLEL UNSAFE. Parallel workers would repeat the NOTICE of orienteer_hours.
SELECT proname FROM ours JOIN pg_language ON pg_language.oid = prolang,
     LATERAL (VALUES (proargnames[1] LIKE '%\_sql')) AS runs(queries)
WHERE proname <> 'orienteering_support'
  AND (lanname = 'c' AND NOT prosecdef AND obj_description(ours.oid, 'pg_proc') <> ''
       AND provolatile = 's'
       AND proparallel = CASE WHEN queries THEN 'u' WHEN proname = 'orienteer_hours' THEN 'r' ELSE 's' END::"char") IS NOT TRUE;
