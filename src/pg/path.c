#include "postgres.h"

#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/memutils.h"

#include "pg/ewkb.h"
#include "pg/path.h"
#include "pg/results.h"

/* In degrees; somewhat wider than PostGIS's own test for opposite points. */
#define OPPOSITE_TOLERANCE 1e-10

typedef struct {
    double *places;
    int count, dimensions;
} Line;

static double *line_vertex(const Line *line, int index)
{
    return line->places + (size_t)index * line->dimensions;
}

/* An array whose elements are still to be written. With no columns it has one dimension. */
static ArrayType *new_array(Oid type, size_t element_size, int rows, int columns)
{
    if (rows == 0)
        return construct_empty_array(type);
    int rank = columns > 0 ? 2 : 1;
    size_t size = ARR_OVERHEAD_NONULLS(rank) + element_size * rows * Max(columns, 1);
    if (!AllocSizeIsValid(size))
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("the path takes %zu bytes, above the limit of 1 GB on a value", size));
    ArrayType *array = palloc0(size);
    SET_VARSIZE(array, size);
    array->ndim = rank;
    array->elemtype = type;
    for (int axis = 0; axis < rank; axis++) {
        ARR_DIMS(array)[axis] = axis == 0 ? rows : columns;
        ARR_LBOUND(array)[axis] = 1;
    }
    return array;
}

static bool are_opposite(const double *a, const double *b)
{
    if (fabs(a[1] + b[1]) > OPPOSITE_TOLERANCE)
        return false;
    return fabs(fabs(a[0] - b[0]) - 180) * cos(a[1] * M_PI / 180) <= OPPOSITE_TOLERANCE;
}

static int count_opposite_legs(const Line *line)
{
    int count = 0;
    for (int i = 1; i < line->count; i++)
        count += are_opposite(line_vertex(line, i - 1), line_vertex(line, i));
    return count;
}

/* Geography cannot hold a leg between opposite points, so such a leg gets a vertex halfway. */
static Line halve_opposite_legs(Call *call, const Line *line, int leg_count)
{
    Line halved = {.dimensions = line->dimensions};
    halved.places = CALL_NEW(call, double, (size_t)(line->count + leg_count) * line->dimensions);
    for (int i = 0; i < line->count; i++) {
        const double *from = line_vertex(line, Max(i - 1, 0)), *to = line_vertex(line, i);
        if (are_opposite(from, to)) {
            double *middle = line_vertex(&halved, halved.count++);
            spheroid_midpoint(call->problem.spheroid, from, to, middle);
            if (line->dimensions == 3)
                middle[2] = (from[2] + to[2]) / 2;
        }
        memcpy(line_vertex(&halved, halved.count++), to, line->dimensions * sizeof(double));
        CHECK_FOR_INTERRUPTS();
    }
    return halved;
}

/* Two halves may be nanometres longer than the whole, and the budget allows nothing for that. */
static double measure_halved(const Problem *problem, const Line *line)
{
    double length = 0;
    for (int i = 1; i < line->count; i++) {
        const double *from = line_vertex(line, i - 1), *to = line_vertex(line, i);
        double ground = spheroid_distance(problem->spheroid, from, to);
        double climb = line->dimensions == 3 ? to[2] - from[2] : 0;
        length += sqrt(climb * climb + ground * ground);
        CHECK_FOR_INTERRUPTS();
    }
    if (problem->goal == GOAL_PRIZE && length > problem->budget)
        ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
                errmsg("a leg between antipodal points cannot be drawn within the budget"),
                errhint("Raise the budget by a micrometre."));
    return length;
}

static void trace(const Problem *problem, Route path, const Line *line)
{
    for (int i = 0; i < line->count; i++) {
        problem_get_place(problem, path.nodes[i], line_vertex(line, i));
        CHECK_FOR_INTERRUPTS();
    }
}

static Datum line_value(Call *call, const Frame *frame, Route path, double *length)
{
    const Problem *problem = &call->problem;

    /* A free finish lies at the start, and is drawn only where a line needs a second vertex. */
    Line line = {.count = Max(path.count - problem->free_finish, 2),
                 .dimensions = frame->dimensions};
    if (frame->kind == KIND_ARRAY) {
        ArrayType *table = new_array(FLOAT8OID, sizeof(double), line.count, line.dimensions);
        line.places = (double *)ARR_DATA_PTR(table);
        trace(problem, path, &line);
        return PointerGetDatum(table);
    }

    line.places = CALL_NEW(call, double, (size_t)line.count *line.dimensions);
    trace(problem, path, &line);
    int opposite_legs = frame->kind == KIND_GEOGRAPHY ? count_opposite_legs(&line) : 0;
    if (opposite_legs > 0) {
        line = halve_opposite_legs(call, &line, opposite_legs);
        if (!problem->round_legs)
            *length = measure_halved(problem, &line);
    }

    size_t size = sizeof(double) * line.count * line.dimensions;
    uint8_t *ewkb = CALL_NEW(call, uint8_t, EWKB_MAX_HEADER_SIZE + size + 1);
    uint8_t *body = ewkb_begin_line(ewkb, frame->srid, line.dimensions == 3, line.count);
    memcpy(body, line.places, size);
    call_free(call, line.places);
    return result_from_ewkb(frame->type, ewkb, body + size);
}

PathValues path_values(Call *call, const ArrayInput *input, Route path, double length)
{
    ArrayType *stops = new_array(INT4OID, sizeof(int32), path.count - 2, 0);
    for (int i = 1; i < path.count - 1; i++)
        ((int32 *)ARR_DATA_PTR(stops))[i - 1] = input->subscripts[path.nodes[i]];

    PathValues values = {.stops = PointerGetDatum(stops), .length = length};
    values.line = line_value(call, &input->frame, path, &values.length);
    return values;
}
