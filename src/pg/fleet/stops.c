/* The rows of a fleet's stops_sql. */
#include "postgres.h"

#include "common/hashfn.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/hsearch.h"
#include "utils/lsyscache.h"

#include "pg/fleet/fleet.h"
#include "pg/input/values.h"

enum {
    STOP_TW_OPEN = STOP_COLUMNS,
    STOP_TW_CLOSE,
    STOP_WINDOWS,
    STOP_DEMAND,
    STOP_GROUP_ID,
    STOP_VEHICLES,
    FLEET_STOP_COLUMNS
};

static const Slip slips[] = {
    {PRIZE_SLIPS, "prize", NULL},
    {SERVICE_SLIPS, "service", NULL},
    {REQUIRED_SLIPS, "required", NULL},
    {OPEN_SLIPS " open", "tw_open windows", NULL},
    {CLOSE_SLIPS " close", "tw_close windows", NULL},
    {WINDOWS_SLIPS " hours opening_hours", "windows tw_open tw_close",
     "Give it as a range or multirange named \"windows\"."},
    {"demands load", "demand", NULL},
    {"group groups groupid", "group_id", NULL},
    {"vehicle vehicle_ids allowed_vehicles skill skills", "vehicles",
     "Give the ids of the vehicles that may visit as an array named \"vehicles\"."},
    {0}};

typedef struct {
    const void *bytes;
    size_t size;
} Key;

typedef struct {
    Key key;
    Shared *shared;
} Entry;

typedef struct {
    Fleet *fleet;
    Rows rows;
    HTAB *groups, *skills;
} Reader;

static uint32 hash_key(const void *key, Size size)
{
    (void)size;
    return hash_bytes(((const Key *)key)->bytes, (int)((const Key *)key)->size);
}

static int compare_keys(const void *first, const void *second, Size size)
{
    const Key *a = first, *b = second;
    (void)size;
    return a->size != b->size || memcmp(a->bytes, b->bytes, a->size) != 0;
}

static HTAB *new_table(const Call *call)
{
    HASHCTL control = {.keysize = sizeof(Key),
                       .entrysize = sizeof(Entry),
                       .hash = hash_key,
                       .match = compare_keys,
                       .hcxt = call->host_memory};
    return hash_create("orienteering shared values", 1, &control,
                       HASH_ELEM | HASH_FUNCTION | HASH_COMPARE | HASH_CONTEXT);
}

static Shared *share(Call *call, HTAB *table, Key key)
{
    bool found = false;
    Entry *entry = hash_search(table, &key, HASH_ENTER, &found);
    if (!found) {
        entry->shared = call_alloc(call, 1, sizeof(Shared) + key.size);
        entry->key.bytes = memcpy(entry->shared + 1, key.bytes, key.size);
        *entry->shared = (Shared){.number = -1, .value = entry->key.bytes};
    }
    return entry->shared;
}

/* A group may be named by a value of any type. */
static Shared *read_group(Reader *reader, const UserQuery *query)
{
    Datum value = query_value(query, STOP_GROUP_ID);
    Oid type = query->columns[STOP_GROUP_ID].type;
    if (type == NUMERICOID)
        value = DirectFunctionCall1(numeric_trim_scale, value);
    const char *text = value_text(value, type);
    return share(reader->fleet->call, reader->groups, (Key){text, strlen(text)});
}

/* A bit for each vehicle. An id that is not in vehicles_sql is that of a vehicle off duty. */
static Shared *read_skill(Reader *reader, const UserQuery *query)
{
    const Fleet *fleet = reader->fleet;
    uint64_t bits[(MAX_VEHICLES + 63) / 64] = {0};
    ArrayType *ids = DatumGetArrayTypeP(query_value(query, STOP_VEHICLES));
    Oid type = getBaseType(ARR_ELEMTYPE(ids));
    ArrayIterator iterator = array_create_iterator(ids, 0, NULL);
    Datum value = 0;
    for (bool null = false; array_iterate(iterator, &value, &null);) {
        int64 id = 0;
        CHECK_FOR_INTERRUPTS();
        if (null)
            continue;
        if (!value_as_integer(value, type, &id))
            ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("%s holds %s, which is not a whole number",
                           label_text(query_label(query, STOP_VEHICLES)), value_text(value, type)));
        int vehicle = rows_find(fleet->vehicles, fleet->vehicle_count, id);
        if (vehicle >= 0)
            bits[vehicle / 64] |= (uint64_t)1 << vehicle % 64;
    }
    size_t words = (fleet->vehicle_count + 63) / 64;
    return share(fleet->call, reader->skills, (Key){bits, words * sizeof(uint64_t)});
}

static void take_periods(Instants *instants, const UserQuery *query, FleetStop *stop)
{
    Period period = instants_read_period(instants, query, STOP_TW_OPEN, STOP_TW_CLOSE);
    bool has_period = period.open.kind != INSTANT_NONE || period.close.kind != INSTANT_NONE;
    bool has_ranges = !query_is_null(query, STOP_WINDOWS);
    if (has_period && has_ranges)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("stop %lld has both \"windows\" and \"%s\"", (long long)stop->base.id,
                       period.open.kind != INSTANT_NONE ? "tw_open" : "tw_close"),
                errhint("Make one of them NULL."));
    stop->has_periods = has_period || has_ranges;
    if (stop->has_periods)
        stop->periods = has_ranges ? instants_read_ranges(instants, query, STOP_WINDOWS)
                                   : instants_keep(instants, period);
}

static void take_stop(const UserQuery *query, void *context)
{
    Reader *reader = context;
    Fleet *fleet = reader->fleet;
    FleetStop *stop = rows_add(&reader->rows, query);
    stops_take(&fleet->stops, query, &stop->base);
    instants_see_duration(&fleet->instants, query, STOP_SERVICE);
    if (query_has(query, STOP_PRIZE) && query_is_null(query, STOP_PRIZE))
        stop->base.prize = 0;
    stop->has_place = fleet->travel->uses_vertices ? !stop->base.vid_is_null : stop->base.has_geom;
    stop->node = NO_NODE;
    stop->demand = stops_amount(query, STOP_DEMAND, 0);
    take_periods(&fleet->instants, query, stop);
    if (!query_is_null(query, STOP_GROUP_ID))
        stop->group = read_group(reader, query);
    if (!query_is_null(query, STOP_VEHICLES))
        stop->skill = read_skill(reader, query);
}

void fleet_read_stops(Fleet *fleet, const char *sql)
{
    Call *call = fleet->call;
    Column columns[FLEET_STOP_COLUMNS] = {
        [STOP_TW_OPEN] = {.name = "tw_open", .holds = COLUMN_INSTANT},
        [STOP_TW_CLOSE] = {.name = "tw_close", .holds = COLUMN_INSTANT},
        [STOP_WINDOWS] = {.name = "windows", .holds = COLUMN_WINDOWS},
        [STOP_DEMAND] = {.name = "demand", .holds = COLUMN_NUMBER},
        [STOP_GROUP_ID] = {.name = "group_id", .holds = COLUMN_ANY},
        [STOP_VEHICLES] = {.name = "vehicles", .holds = COLUMN_INTEGERS}};
    Reader reader = {fleet,
                     {.call = call, .size = sizeof(FleetStop), .limit = MAX_FLEET_STOPS},
                     new_table(call),
                     new_table(call)};
    UserQuery query = stops_query(&fleet->stops, columns, FLEET_STOP_COLUMNS);
    query.slips = slips;
    query.reserves_names = true;
    query.take_row = take_stop;
    query.context = &reader;
    query_run(fleet->call, &query, sql);
    stops_finish(&fleet->stops, &query, &reader.rows);
    hash_destroy(reader.groups);
    hash_destroy(reader.skills);
}
