#include "postgres.h"

#include "miscadmin.h"

#include "pg/query.h"
#include "pg/stops.h"

#define FIRST_CAPACITY 64

enum {
    STOP_ID,
    STOP_GEOM,
    STOP_PRIZE,
    STOP_SERVICE,
    STOP_REQUIRED,
    STOP_VID, /* last, as it is ignored without a matrix */
    STOP_COLUMNS
};

typedef struct {
    Call *call;
    bool with_matrix;
    Stops stops;
    int capacity;
} Reader;

static Stop *new_stop(Reader *reader)
{
    Stops *stops = &reader->stops;
    if (stops->count == MAX_POINTS)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("stops_sql returns more than the limit of %d rows", MAX_POINTS));
    if (stops->count == reader->capacity) {
        reader->capacity = Min(Max(2 * reader->capacity, FIRST_CAPACITY), MAX_POINTS);
        stops->rows = call_resize(reader->call, stops->rows, reader->capacity, sizeof(Stop));
    }
    return &stops->rows[stops->count++];
}

static double read_amount(const UserQuery *query, int column, int64 id, double fallback)
{
    if (query_is_null(query, column))
        return fallback;
    return checked_amount(query_number(query, column),
                          (Label){query->columns[column].name, LABEL_COLUMN, id});
}

static void read_geom(Reader *reader, const UserQuery *query, Stop *stop)
{
    Frame *frame = &reader->stops.frame;
    Datum geom = query_value(query, STOP_GEOM);
    if (!OidIsValid(frame->type)) {
        MemoryContext row = MemoryContextSwitchTo(reader->call->host_memory);
        frame_init(frame, query->columns[STOP_GEOM].type);
        MemoryContextSwitchTo(row);
    }
    if (!reader->with_matrix) {
        stop->has_geom =
            frame_read_point(frame, geom, (Label){"geom", LABEL_COLUMN, stop->id}, stop->place);
        return;
    }
    const bytea *ewkb = SendFunctionCall(&frame->send, geom);
    stop->ewkb = memcpy(call_alloc(reader->call, VARSIZE(ewkb) + 1, 1), ewkb, VARSIZE(ewkb));
    stop->has_geom = true;
}

static void take_stop(const UserQuery *query, void *context)
{
    Reader *reader = context;
    Stop *stop = new_stop(reader);
    stop->id = stop->vid = query_integer(query, STOP_ID);
    if (reader->with_matrix && !query_is_null(query, STOP_VID))
        stop->vid = query_integer(query, STOP_VID);
    stop->prize = read_amount(query, STOP_PRIZE, stop->id, 1);
    stop->service = read_amount(query, STOP_SERVICE, stop->id, 0);
    stop->required =
        !query_is_null(query, STOP_REQUIRED) && DatumGetBool(query_value(query, STOP_REQUIRED));
    if (!query_is_null(query, STOP_GEOM))
        read_geom(reader, query, stop);
}

static int compare_ids(const void *context, int a, int b)
{
    const Stop *rows = context;
    return (rows[a].id > rows[b].id) - (rows[a].id < rows[b].id);
}

static void order_by_id(Call *call, Stops *stops)
{
    stops->by_id = CALL_NEW(call, int, stops->count);
    for (int i = 0; i < stops->count; i++)
        stops->by_id[i] = i;
    call_sort(call, stops->by_id, stops->count, compare_ids, stops->rows);
    for (int i = 1; i < stops->count; i++) {
        if (compare_ids(stops->rows, stops->by_id[i - 1], stops->by_id[i]) == 0)
            ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("column \"id\" of stops_sql holds %lld more than once",
                           (long long)stops->rows[stops->by_id[i]].id),
                    errhint("Each stop needs an id of its own."));
        CHECK_FOR_INTERRUPTS();
    }
}

Stops stops_read(Call *call, const char *sql, Oid geometry_type, bool with_matrix)
{
    Column columns[STOP_COLUMNS] = {
        [STOP_ID] = {.name = "id", .holds = COLUMN_INTEGER, .needed = true},
        [STOP_GEOM] = {.name = "geom", .holds = COLUMN_SPATIAL, .needed = !with_matrix},
        [STOP_PRIZE] = {.name = "prize", .holds = COLUMN_NUMBER},
        [STOP_SERVICE] = {.name = "service", .holds = COLUMN_NUMBER},
        [STOP_REQUIRED] = {.name = "required", .holds = COLUMN_BOOLEAN},
        [STOP_VID] = {.name = "vid", .holds = COLUMN_INTEGER}};
    Reader reader = {.call = call, .with_matrix = with_matrix};
    UserQuery query = {.name = "stops_sql",
                       .columns = columns,
                       .column_count = with_matrix ? STOP_COLUMNS : STOP_VID,
                       .geometry_type = geometry_type,
                       .take_row = take_stop,
                       .context = &reader};
    query_run(&query, sql);
    order_by_id(call, &reader.stops);
    return reader.stops;
}
