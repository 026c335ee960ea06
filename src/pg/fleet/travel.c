/* Travel on straight lines, and by a matrix. */
#include "postgres.h"

#include "pg/fleet/fleet.h"
#include "pg/input/matrix.h"
#include "pg/postgis/srid.h"

#define MAX_AXES 3

static void find_place(const Fleet *fleet, const EwkbPoint *from, const EwkbPoint *to, double share,
                       double *place)
{
    const PointFormat *format = &fleet->stops.format;
    for (int axis = 0; axis < MAX_AXES; axis++)
        place[axis] = share == 1 ? to->xyz[axis]
                                 : from->xyz[axis] + share * (to->xyz[axis] - from->xyz[axis]);
    if (format->kind == KIND_GEOGRAPHY && share > 0 && share < 1)
        spheroid_interpolate(srid_spheroid(format->type, from->srid), from->xyz, to->xyz, share,
                             place);
}

/* A matrix does not know the way, so its points are joined straight too. */
static LegShape draw_straight(Fleet *fleet, LegPart part)
{
    EwkbPoint from = {0}, to = {0};
    if (!stops_point(&fleet->stops, fleet->stop_of[part.from], &from) ||
        !stops_point(&fleet->stops, fleet->stop_of[part.to], &to) || from.srid != to.srid)
        return (LegShape){0};
    ShapeWriter *writer = &fleet->stops.writer, own = *writer;
    if (fleet->stops.with_matrix) {
        own.srid = from.srid;
        own.dimensions = from.has_z && to.has_z ? 3 : 2;
        writer = &own;
    }

    double places[2 * MAX_AXES], *end = places + writer->dimensions;
    find_place(fleet, &from, &to, part.first_share, places);
    find_place(fleet, &from, &to, part.last_share, end);
    return (LegShape){.line = shape_line(writer, places, 2),
                      .end = part.last_share < 1 ? shape_point(writer, end) : 0};
}

static void measure_lines(Fleet *fleet)
{
    stops_set_places(&fleet->stops, fleet->stop_of);
}

const Travel straight_travel = {
    .has_lengths = true, .measure = measure_lines, .draw = draw_straight};

static void measure_matrix(Fleet *fleet)
{
    matrix_read(&fleet->stops, fleet->travel_sql, fleet->stop_of,
                fleet_is_dispatch(fleet) || fleet->needs_distances);
}

const Travel matrix_travel = {
    .uses_vertices = true, .measure = measure_matrix, .draw = draw_straight};
