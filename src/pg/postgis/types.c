#include "postgres.h"

#include "access/htup_details.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "pg/postgis/types.h"

#define LIBRARY_STEM "postgis-"

Oid postgis_schema(Oid type)
{
    return GetSysCacheOid1(TYPEOID, Anum_pg_type_typnamespace, ObjectIdGetDatum(type));
}

Oid postgis_type(Oid sibling, const char *name)
{
    return GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum(name),
                           ObjectIdGetDatum(postgis_schema(sibling)));
}

/* Returns the library of the type's input function, such as "$libdir/postgis-3", or NULL. */
static char *library_of(Oid type)
{
    Oid input = InvalidOid, parameter = InvalidOid;
    getTypeInputInfo(type, &input, &parameter);
    HeapTuple function = SearchSysCache1(PROCOID, ObjectIdGetDatum(input));
    if (!HeapTupleIsValid(function))
        elog(ERROR, "cache lookup failed for function %u", input);
    bool null = true;
    Datum file = SysCacheGetAttr(PROCOID, function, Anum_pg_proc_probin, &null);
    char *library = null ? NULL : TextDatumGetCString(file);
    ReleaseSysCache(function);
    return library;
}

int postgis_major_version(Oid type)
{
    const char *library = library_of(type);
    if (!library)
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("the function was declared with %s, which is not a PostGIS type",
                       format_type_be_qualified(type)),
                errhint("Rename that table or type, then drop the extension and create it again."));
    const char *stem = strstr(library, LIBRARY_STEM);
    return stem ? (int)strtol(stem + strlen(LIBRARY_STEM), NULL, 10) : 0;
}
