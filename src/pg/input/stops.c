#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"

#include "pg/input/places.h"
#include "pg/input/stops.h"

UserQuery stops_query(const Stops *stops, Column *columns, int column_count)
{
    const Column shared[STOP_COLUMNS] = {
        [STOP_ID] = {.name = "id", .holds = COLUMN_INTEGER, .needed = true},
        [STOP_GEOM] = {.name = "geom", .holds = COLUMN_SPATIAL, .needed = !stops->with_matrix},
        [STOP_VID] = {.name = stops->with_matrix ? "vid" : UNREAD_COLUMN, .holds = COLUMN_INTEGER},
        [STOP_PRIZE] = {.name = "prize", .holds = COLUMN_NUMBER},
        [STOP_SERVICE] = {.name = "service", .holds = COLUMN_DURATION},
        [STOP_REQUIRED] = {.name = "required", .holds = COLUMN_BOOLEAN}};
    memcpy(columns, shared, sizeof shared);
    return (UserQuery){.name = "stops_sql",
                       .row_name = "stop",
                       .columns = columns,
                       .column_count = column_count,
                       .geometry_type = stops->geometry_type,
                       .slip_notice = NOTICE_MISNAMED_STOP_COLUMN};
}

double stops_amount(const UserQuery *query, int column, double fallback)
{
    if (query_is_null(query, column))
        return fallback;
    return checked_amount(query_decimal(query, column), query_label(query, column));
}

static void take_geom(Stops *stops, const UserQuery *query, Stop *stop)
{
    PointFormat *format = &stops->format;
    Datum geom = query_value(query, STOP_GEOM);
    if (!OidIsValid(format->type)) {
        MemoryContext row = MemoryContextSwitchTo(stops->call->host_memory);
        point_format_init(format, query->columns[STOP_GEOM].type);
        MemoryContextSwitchTo(row);
    }
    if (stops->with_matrix) {
        const struct varlena *plain = PG_DETOAST_DATUM(geom);
        stop->geom = PointerGetDatum(
            memcpy(call_alloc(stops->call, VARSIZE(plain), 1), plain, VARSIZE(plain)));
        stop->has_geom = true;
        return;
    }
    Label label = {"geom", LABEL_COLUMN, stop->id, "stop"};
    stop->has_geom = point_format_read_point(format, geom, label, stop->place);
    if (stop->has_geom && format->last.has_measure) {
        CALL_RESERVE(stops->call, stops->measures, stops->measure_capacity,
                     stops->measure_count + 1);
        stops->measures[stops->measure_count++] = format->last.measure;
        stop->measure = stops->measure_count;
    }
}

void stops_take(Stops *stops, const UserQuery *query, Stop *stop)
{
    stop->id = query_integer(query, STOP_ID);
    if (stops->with_matrix) {
        bool given = !query_is_null(query, STOP_VID);
        stop->vid = given ? query_integer(query, STOP_VID) : stop->id;
        stop->vid_is_null = !given && query_has(query, STOP_VID);
    }
    stop->prize = query_is_null(query, STOP_PRIZE) ? 1
                                                   : checked_amount(query_number(query, STOP_PRIZE),
                                                                    query_label(query, STOP_PRIZE));
    stop->service = stops_amount(query, STOP_SERVICE, 0);
    stops->in_seconds |= stop->service > 0 && query->columns[STOP_SERVICE].type == INTERVALOID;
    stop->required = query_is_true(query, STOP_REQUIRED);
    if (!query_is_null(query, STOP_GEOM))
        take_geom(stops, query, stop);
}

void stops_finish(Stops *stops, const UserQuery *query, const Rows *rows)
{
    stops->by_id = rows_by_id(rows, query);
    stops->count = rows->count;
    stops->writer =
        shape_writer(stops->geometry_type, stops->format.srid, stops->format.dimensions);
}

void stops_set_places(const Stops *stops, const Stop *const *stop_of)
{
    Problem *problem = &stops->call->problem;
    places_prepare(stops->call, &stops->format, problem->node_count);
    for (int node = 0; node < problem->node_count; node++) {
        places_set(problem, node, stop_of[node]->place);
        CHECK_FOR_INTERRUPTS();
    }
}

bool stops_point(Stops *stops, const Stop *stop, EwkbPoint *point)
{
    if (!stop->has_geom)
        return false;
    if (!stops->with_matrix) {
        *point = (EwkbPoint){.srid = stops->format.srid, .has_z = stops->format.dimensions == 3};
        memcpy(point->xyz, stop->place, sizeof stop->place);
        return true;
    }
    const bytea *ewkb = SendFunctionCall(&stops->format.send, stop->geom);
    return ewkb_read_point((const uint8_t *)VARDATA(ewkb), VARSIZE(ewkb) - VARHDRSZ, point) ==
           EWKB_POINT;
}

Datum stops_geom(Stops *stops, const Stop *stop)
{
    if (stops->with_matrix)
        return shape_as_geometry(&stops->writer, &stops->format, stop->geom);
    if (stop->measure == 0)
        return shape_point(&stops->writer, stop->place);
    double measured[lengthof(stop->place) + 1];
    memcpy(measured, stop->place, sizeof stop->place);
    measured[stops->format.dimensions] = stops->measures[stop->measure - 1];
    return shape_measured_point(&stops->writer, measured);
}
