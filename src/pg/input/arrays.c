#include "postgres.h"

#include <limits.h>

#include "miscadmin.h"
#include "utils/array.h"
#include "utils/memutils.h"

#include "pg/input/arrays.h"
#include "pg/input/places.h"

#define ROOT_ARGUMENT(positions) ((positions).points + 1)

/* PostGIS computes the bounding box of a line that it receives, which takes this work. */
#define GEOGRAPHY_VERTEX_TICKS 500

/* An array argument that is being read, item by item. An item of a float8 table is a row. */
typedef struct {
    const char *name;
    ArrayType *array;
    ArrayIterator iterator;
    bool is_copy;
    int count, first_subscript;
} Items;

/* An array's bounds lie within this many bytes of its start. */
#define ARRAY_HEADER_SIZE ARR_OVERHEAD_NONULLS(MAXDIM)

void arrays_check_shape(const ArrayType *array, const char *name, int rank, int limit)
{
    if (ARR_NDIM(array) == 0)
        return;
    if (ARR_NDIM(array) != rank)
        ereport(ERROR, errcode(ERRCODE_ARRAY_SUBSCRIPT_ERROR),
                errmsg("%s must be a %d-dimensional array, not a %d-dimensional one", name, rank,
                       ARR_NDIM(array)),
                rank == 2 ? errhint("Give one row for each point, as in ARRAY[[0, 0], [3, 4]].")
                          : 0);
    if (ARR_DIMS(array)[0] > limit)
        ereport(
            ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
            errmsg("%s has %d elements, above the limit of %d", name, ARR_DIMS(array)[0], limit));
}

static Items open_items(Call *call, int position, const char *name, int rank, int limit)
{
    Datum argument = call->fcinfo->args[position].value;
    struct varlena *stored = (struct varlena *)DatumGetPointer(argument);
    if (VARATT_IS_EXTERNAL_ONDISK(stored))
        arrays_check_shape((ArrayType *)PG_DETOAST_DATUM_SLICE(argument, 0, ARRAY_HEADER_SIZE),
                           name, rank, limit);

    Items items = {.name = name, .is_copy = VARATT_IS_EXTENDED(stored)};
    items.array = DatumGetArrayTypeP(argument);
    arrays_check_shape(items.array, name, rank, limit);
    items.iterator = array_create_iterator(items.array, 0, NULL);
    if (ARR_NDIM(items.array) > 0) {
        items.count = ARR_DIMS(items.array)[0];
        items.first_subscript = ARR_LBOUND(items.array)[0];
    }
    return items;
}

static void close_items(Items *items)
{
    array_free_iterator(items->iterator);
    if (items->is_copy)
        pfree(items->array);
}

static bool next_value(Items *items, Datum *value)
{
    bool null = true;
    return array_iterate(items->iterator, value, &null) && !null;
}

static Label item_label(const Items *items, int index)
{
    return (Label){.name = items->name,
                   .form = LABEL_ELEMENT,
                   .number = (int64)items->first_subscript + index};
}

static void match_width(PointFormat *format, int width, const char *name)
{
    if (width > MAX_DIMENSIONS)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("%s has %d dimensions, above the limit of %d", name, width, MAX_DIMENSIONS));
    if (format->dimensions == 0) {
        format->dimensions = width;
        format->first = (Label){.name = name};
    }
    if (width != format->dimensions)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s is in %d dimensions, but %s is in %d", name, width,
                       label_text(format->first), format->dimensions));
}

static Items open_points(Call *call, PointFormat *format, int position, const char *name, int limit)
{
    Items items = open_items(call, position, name, format->kind == KIND_ARRAY ? 2 : 1, limit);
    if (format->kind == KIND_ARRAY && items.count > 0)
        match_width(format, ARR_DIMS(items.array)[1], name);
    return items;
}

/* Returns false for a point that is NULL or empty, or has a NULL coordinate. */
static bool next_place(Items *items, PointFormat *format, Label label, double *place)
{
    Datum value = 0;
    if (format->kind != KIND_ARRAY)
        return next_value(items, &value) && point_format_read_point(format, value, label, place);

    bool whole = true;
    for (int axis = 0; axis < format->dimensions; axis++) {
        if (next_value(items, &value))
            place[axis] = DatumGetFloat8(value);
        else
            whole = false;
    }
    if (whole)
        point_format_check_place(format, label, place);
    return whole;
}

static void require_terminal(bool present, Label label)
{
    if (!present)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s is empty or holds a NULL", label_text(label)),
                errhint("Each end of a path must be a point."));
}

static void read_terminal(Call *call, PointFormat *format, int position, const char *name,
                          double *place)
{
    Label label = {.name = name};
    if (format->kind != KIND_ARRAY) {
        Datum value = call->fcinfo->args[position].value;
        require_terminal(point_format_read_point(format, value, label, place), label);
        return;
    }
    Items coordinates = open_items(call, position, name, 1, INT_MAX);
    require_terminal(coordinates.count > 0, label);
    match_width(format, coordinates.count, name);
    require_terminal(next_place(&coordinates, format, label, place), label);
    close_items(&coordinates);
}

/* The terminals wait in these until the format is known and the problem has room for them. */
typedef double Place[MAX_DIMENSIONS];

static Place *read_one_path(Call *call, PointFormat *format, ArrayPositions positions)
{
    Place *terminals = CALL_NEW(call, Place, 2);
    read_terminal(call, format, ROOT_ARGUMENT(positions), "root", terminals[START]);
    if (!problem_has_free_finish(&call->problem))
        read_terminal(call, format, positions.finish, "finish", terminals[FINISH]);
    return terminals;
}

static void read_ends(PointFormat *format, Items *ends, Place *terminals)
{
    for (int path = 0; path < ends->count; path++) {
        Label label = item_label(ends, path);
        require_terminal(next_place(ends, format, label, terminals[2 * path]), label);
    }
    close_items(ends);
}

static Place *read_several_paths(Call *call, PointFormat *format, ArrayPositions positions)
{
    Items roots = open_points(call, format, ROOT_ARGUMENT(positions), "roots", MAX_VEHICLES);
    require_terminal(roots.count > 0, (Label){.name = "roots"});
    Place *terminals = CALL_NEW(call, Place, 2 * roots.count);
    call->problem.vehicle_count = roots.count;
    call->problem.vehicles = CALL_NEW(call, Vehicle, roots.count);
    for (int vehicle = 0; vehicle < roots.count; vehicle++)
        call->problem.vehicles[vehicle] = call->vehicle;
    read_ends(format, &roots, terminals + START);
    if (problem_has_free_finish(&call->problem) && roots.count == 1)
        return terminals;

    Items finishes = {0};
    if (!problem_has_free_finish(&call->problem))
        finishes = open_points(call, format, positions.finish, "finishes", MAX_VEHICLES);
    if (finishes.count != roots.count)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("finishes has %d elements, but roots has %d", finishes.count, roots.count),
                errhint("Each path needs a finish. For round trips, pass the roots again."));
    read_ends(format, &finishes, terminals + FINISH);
    return terminals;
}

static double next_prize(Items *prizes, int index)
{
    Datum value = 0;
    if (!prizes->array)
        return 1;
    if (!next_value(prizes, &value))
        return 0;
    return checked_amount(DatumGetFloat8(value), item_label(prizes, index));
}

static void read_sites(Call *call, ArrayInput *input, Items *points, Items *prizes)
{
    Problem *problem = &call->problem;
    MemoryContext garbage =
        AllocSetContextCreate(CurrentMemoryContext, "orienteering point", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(garbage);

    for (int index = 0; index < points->count; index++) {
        Place place;
        Label label = item_label(points, index);
        double prize = next_prize(prizes, index);
        if (next_place(points, &input->format, label, place)) {
            int node = problem->node_count++;
            places_set(problem, node, place);
            problem->prize[node] = prize;
            input->subscripts[node] = (int)label.number;
        }
        MemoryContextReset(garbage);
        CHECK_FOR_INTERRUPTS();
    }
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(garbage);
}

ArrayInput arrays_read(Call *call, Oid type, ArrayPositions positions)
{
    FunctionCallInfo fcinfo = call->fcinfo;
    Problem *problem = &call->problem;
    ArrayInput input;
    PointFormat *format = &input.format;
    point_format_init(format, type);
    format->on_streets = positions.on_streets;

    problem->vehicles->free_finish = PG_ARGISNULL(positions.finish);
    Place *terminals = positions.several_paths ? read_several_paths(call, format, positions)
                                               : read_one_path(call, format, positions);
    Items points = open_points(call, format, positions.points, "points", MAX_POINTS);
    Items prizes = {0};
    if (positions.prizes != NO_ARGUMENT && !PG_ARGISNULL(positions.prizes)) {
        prizes = open_items(call, positions.prizes, "prizes", 1, MAX_POINTS);
        if (prizes.count != points.count)
            ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("prizes has %d elements, but points has %d", prizes.count, points.count),
                    errhint("Build both arrays from the same rows, in the same order."));
    }

    problem->node_count = problem_first_site(problem);
    int room = problem->node_count + points.count;
    places_prepare(call, format, room);
    problem->prize = CALL_NEW(call, double, room);
    input.subscripts = CALL_NEW(call, int, room);
    for (int node = 0; node < problem->node_count; node++)
        places_set(problem, node, terminals[problem_has_free_finish(problem) ? START : node]);
    call_free(call, terminals);

    call->options.handover_ticks = format->kind == KIND_GEOGRAPHY ? GEOGRAPHY_VERTEX_TICKS : 0;
    read_sites(call, &input, &points, &prizes);
    close_items(&points);
    if (prizes.array)
        close_items(&prizes);
    return input;
}
