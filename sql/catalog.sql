\i test/support/checks.sql
CREATE TEMP VIEW ours AS
SELECT pg_proc.* FROM pg_proc JOIN pg_depend ON objid = pg_proc.oid AND deptype = 'e'
WHERE refobjid = (SELECT oid FROM pg_extension WHERE extname = 'orienteering');

-- Names, types and defaults are the contract.
SELECT replace(format(E'%s(%s)\n    RETURNS %s', proname, pg_get_function_arguments(oid), pg_get_function_result(oid)),
               'double precision', 'float8') COLLATE "C"
FROM ours ORDER BY 1;

SELECT bool_and(lanname = 'c' AND provolatile = 's' AND proparallel = 's' AND NOT prosecdef
                AND obj_description(ours.oid, 'pg_proc') <> '' IS TRUE)
FROM ours JOIN pg_language ON pg_language.oid = prolang
WHERE proname <> 'orienteering_support';
