#include "postgres.h"

#include "pg/input/edge_notices.h"
#include "pg/input/label.h"
#include "pg/notice.h"

#define METRES_PER_DEGREE 111000

/*
 * In metres a second. No vehicle on streets is as fast as the first, even if the map is in feet.
 * Costs in minutes make a car as fast as that, and costs in hours make a walker pass the second.
 */
#define ABSURD_SPEED 150
#define SPEED_OF_HOURS 3000

static void notice_no_srid(const Network *network)
{
    if (notice_is_due(NOTICE_DEGREES_WITHOUT_SRID))
        ereport(NOTICE,
                errmsg("the edges have no SRID, but their coordinates look like longitude and "
                       "latitude"),
                errdetail("%s", network->costs_are_lengths
                                    ? "Their lengths and snap_within are read as degrees."
                                    : "snap_within is read as degrees, so a point may be served "
                                      "from a street that is very far away."),
                errhint("Give the edges and the points their SRID with ST_SetSRID(geom, 4326)."));
}

static void notice_cost_unit(const Network *network, const Survey *survey, double speed)
{
    if (network->costs_are_lengths) {
        if (notice_is_due(NOTICE_EDGE_COST_UNIT))
            ereport(NOTICE,
                    errmsg("edges_sql has no column \"cost\", so each edge takes as many seconds "
                           "as it is long"),
                    errhint("Give the vehicles a speed, or give the edges a cost in seconds."));
        return;
    }
    if (!(speed > ABSURD_SPEED) || !notice_is_due(NOTICE_EDGE_COST_UNIT))
        return;
    const char *unit = survey->costs_are_degrees ? "degrees"
                       : speed > SPEED_OF_HOURS  ? "hours"
                                                 : "minutes or kilometres";
    ereport(NOTICE,
            errmsg("the costs of edges_sql are read as seconds beside clock times, but seem to be "
                   "%s",
                   unit),
            errdetail("In seconds, they make a typical speed of %.0f km/h.", 3.6 * speed),
            errhint("%s", survey->costs_are_degrees
                              ? "Give cost and reverse_cost in seconds. For osm2pgrouting, select "
                                "cost_s AS cost and reverse_cost_s AS reverse_cost."
                              : "Give cost and reverse_cost in seconds. Multiply hours, as osm2po "
                                "writes them, by 3600, and minutes by 60."));
}

static void notice_reverse_cost(const Edge *edge)
{
    if (notice_is_due(NOTICE_REVERSE_COST_UNIT))
        ereport(NOTICE, errmsg("cost and reverse_cost of edges_sql seem to be in different units"),
                errdetail("Edge " INT64_FORMAT " costs %.6g one way and %.6g the other, and nearly "
                          "all two-way edges differ like that.",
                          (int64)edge->id, edge->cost[FORWARD], edge->cost[BACKWARD]),
                errhint("Give both in one unit. For osm2pgrouting, select cost_s AS cost and "
                        "reverse_cost_s AS reverse_cost."));
}

void edge_notices_on_units(const Network *network, const Survey *survey, int32 srid,
                           bool costs_are_seconds)
{
    bool in_degrees = srid == 0 && survey->looks_like_degrees;
    if (in_degrees)
        notice_no_srid(network);
    if (costs_are_seconds)
        notice_cost_unit(network, survey, survey->speed * (in_degrees ? METRES_PER_DEGREE : 1));
    if (survey->lopsided_edge != NO_EDGE)
        notice_reverse_cost(&network->edges[survey->lopsided_edge]);
}

void edge_notices_on_junction(const MissedJunction *missed)
{
    if (missed->found && notice_is_due(NOTICE_LINES_NOT_SPLIT))
        ereport(NOTICE,
                errmsg("the lines of edges_sql are not split where they meet, so they do not "
                       "connect there"),
                errdetail("Edge " INT64_FORMAT " meets edge " INT64_FORMAT " between its ends, at "
                          "(%s, %s).",
                          (int64)missed->ids[0], (int64)missed->ids[1],
                          number_text(missed->point[0]), number_text(missed->point[1])),
                errhint("Leave out the columns source and target, and lines connect wherever they "
                        "share a vertex. Or split the lines with ST_Node and number them again."));
}
