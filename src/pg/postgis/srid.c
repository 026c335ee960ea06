/* As in PostGIS, an SRID is looked up once in the life of a backend. */
#include "postgres.h"

#include "executor/spi.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "pg/notice.h"
#include "pg/postgis/projection.h"
#include "pg/postgis/srid.h"
#include "pg/postgis/types.h"

#define WGS84_SRID 4326
#define WGS84_MAJOR 6378137.0
#define WGS84_FLATTENING (1 / 298.257223563)

/* Nothing here depends on the search path. */
#define SYSTEM_QUERY                                                                               \
    "SELECT auth_name, auth_srid, srtext, proj4text FROM %s.spatial_ref_sys "                      \
    "WHERE srid OPERATOR(pg_catalog.=) %d"

/* The definitions are in the order in which PostGIS tries them. */
enum {
    DEFINITION_AUTHORITY,
    DEFINITION_WKT,
    DEFINITION_PROJ,
    DEFINITION_COUNT
};

typedef struct {
    int32 srid;
    bool lon_lat;
    char *definitions[DEFINITION_COUNT];
    Spheroid spheroid; /* zero until it is needed */
    PJ *projection;    /* NULL until it is needed, or if there is none */
    bool projection_was_sought;
} System;

static List *known_systems;

static const char *column_text(int column)
{
    const char *text = SPI_getvalue(SPI_tuptable->vals[0], SPI_tuptable->tupdesc, column);
    return text ? text : "";
}

static bool is_lon_lat(const char *wkt, const char *proj)
{
    return strncmp(wkt, "GEOGC", strlen("GEOGC")) == 0 || strstr(proj, "+proj=longlat") ||
           strstr(proj, "+proj=lonlat") || strstr(proj, "+proj=latlon");
}

/* Returns false if the table has no such row. */
static bool read_system(Oid schema, System *system)
{
    SPI_connect();
    const char *query =
        psprintf(SYSTEM_QUERY, quote_identifier(get_namespace_name(schema)), system->srid);
    bool found = SPI_execute(query, true, 1) == SPI_OK_SELECT && SPI_processed == 1;
    if (found) {
        const char *wkt = column_text(3), *proj = column_text(4);
        const char *definitions[DEFINITION_COUNT] = {
            [DEFINITION_AUTHORITY] = psprintf("%s:%s", column_text(1), column_text(2)),
            [DEFINITION_WKT] = wkt,
            [DEFINITION_PROJ] = psprintf("%s +type=crs", proj)};
        system->lon_lat = is_lon_lat(wkt, proj);
        for (int i = 0; i < DEFINITION_COUNT; i++)
            system->definitions[i] = MemoryContextStrdup(TopMemoryContext, definitions[i]);
    }
    SPI_finish();
    return found;
}

static bool may_read_systems(Oid schema)
{
    Oid table = get_relname_relid("spatial_ref_sys", schema);
    return OidIsValid(table) &&
           DatumGetBool(DirectFunctionCall2(has_schema_privilege_id, ObjectIdGetDatum(schema),
                                            CStringGetTextDatum("USAGE"))) &&
           DatumGetBool(DirectFunctionCall2(has_table_privilege_id, ObjectIdGetDatum(table),
                                            CStringGetTextDatum("SELECT")));
}

/*
 * Returns NULL if there is no such system, or if the user may not read it and it is not `needed`.
 */
static System *find_system(Oid type, int32 srid, bool needed)
{
    ListCell *cell = NULL;
    foreach (cell, known_systems)
        if (((System *)lfirst(cell))->srid == srid)
            return lfirst(cell);

    System system = {.srid = srid, .lon_lat = srid == WGS84_SRID};
    if (srid == WGS84_SRID)
        spheroid_init(&system.spheroid, WGS84_MAJOR, (1 - WGS84_FLATTENING) * WGS84_MAJOR);
    else if (!(needed || may_read_systems(postgis_schema(type))) ||
             !read_system(postgis_schema(type), &system))
        return NULL;

    MemoryContext caller = MemoryContextSwitchTo(TopMemoryContext);
    known_systems = lappend(known_systems, memcpy(palloc(sizeof system), &system, sizeof system));
    MemoryContextSwitchTo(caller);
    return llast(known_systems);
}

const Spheroid *srid_spheroid(Oid type, int32 srid)
{
    System *system = find_system(type, srid, true);
    for (int i = 0; system && system->spheroid.major == 0 && i < DEFINITION_COUNT; i++)
        projection_spheroid(system->definitions[i], &system->spheroid);
    if (!system || system->spheroid.major == 0)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("spatial_ref_sys gives no spheroid for SRID %d", srid));
    return &system->spheroid;
}

bool srid_is_lon_lat(Oid type, int32 srid)
{
    if (srid != 0 && srid != WGS84_SRID && !may_read_systems(postgis_schema(type)))
        ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
                errmsg("permission denied for table spatial_ref_sys"),
                errdetail("The call must look up whether SRID %d is longitude and latitude.", srid),
                errhint("Grant SELECT on spatial_ref_sys, and USAGE on its schema."));
    return srid_is_known_lon_lat(type, srid);
}

bool srid_is_known_lon_lat(Oid type, int32 srid)
{
    const System *system = srid == 0 ? NULL : find_system(type, srid, false);
    return system && system->lon_lat;
}

double srid_stretch(Oid type, int32 srid, const double *point)
{
    System *system = srid == 0 ? NULL : find_system(type, srid, false);
    if (!system || system->lon_lat)
        return 1;
    if (!system->projection_was_sought)
        system->projection = projection_open(system->definitions[DEFINITION_PROJ]);
    system->projection_was_sought = true;
    return system->projection ? projection_stretch(system->projection, point) : 1;
}

const char *srid_unit(Oid type, int32 srid)
{
    static const struct {
        const char *option, *name;
    } units[] = {{"+units=m ", "metres"},
                 {"+units=km ", "kilometres"},
                 {"+units=ft ", "feet"},
                 {"+units=us-ft ", "US survey feet"}};
    const System *system = srid == 0 ? NULL : find_system(type, srid, false);
    if (!system)
        return NULL;
    if (system->lon_lat)
        return "degrees";
    for (size_t i = 0; i < lengthof(units); i++)
        if (strstr(system->definitions[DEFINITION_PROJ], units[i].option))
            return units[i].name;
    return psprintf("units of SRID %d", srid);
}

void srid_notice_degrees(Oid type, int32 srid)
{
    if (!srid_is_known_lon_lat(type, srid) || !notice_is_due(NOTICE_DEGREES))
        return;
    ereport(NOTICE,
            errmsg("geometry in SRID %d is measured in degrees; cast it to geography for metres",
                   srid));
}
