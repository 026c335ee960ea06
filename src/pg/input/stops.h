/* The rows of stops_sql: the columns that a route and a fleet share. */
#ifndef ORIENTEERING_PG_INPUT_STOPS_H
#define ORIENTEERING_PG_INPUT_STOPS_H

#include "pg/input/rows.h"
#include "pg/postgis/shapes.h"

/* A stop is kept small, as millions are read before a query can be refused. */
typedef struct {
    int64 id;
    double prize, service;
    union {
        double place[3]; /* without a matrix */
        struct {
            int64 vid;
            Datum geom; /* with a matrix, it may be any shape and is only handed back */
        };
    };
    int measure; /* its M's position in Stops.measures, from 1; 0 if it has no M */
    bool required, has_geom;
    bool vid_is_null; /* the column vid holds a NULL, and the id stands in for it */
} Stop;

typedef struct {
    Call *call;
    Oid geometry_type;
    bool with_matrix;
    bool in_seconds; /* a service or a cost was an interval */

    void **by_id; /* sorted, so that the query's order does not matter */
    int count;
    PointFormat format; /* its type is invalid until there is a geom */
    ShapeWriter writer;
    double *measures;
    int measure_count, measure_capacity;
} Stops;

/* Names that people give to these columns, and to those of time windows. */
#define PRIZE_SLIPS "prizes score scores reward rewards profit profits priority penalty"
#define SERVICE_SLIPS                                                                              \
    "service_time service_times services service_duration servicetime duration dwell dwell_time "  \
    "visit_time visit_duration service_s service_sec service_secs service_seconds"
#define MINUTES_SLIPS "service_min service_mins service_minutes duration_min duration_minutes"
#define REQUIRED_SLIPS "require is_required mandatory must_visit"
#define OPEN_SLIPS                                                                                 \
    "opens opening opens_at open_time opening_time earliest ready_time twopen window_open "        \
    "window_start time_window_start earliest_start"
#define CLOSE_SLIPS                                                                                \
    "closes closing closes_at close_time closing_time latest due_time deadline twclose "           \
    "window_close window_end time_window_end due_date latest_start"
#define WINDOWS_SLIPS "window time_window time_windows"
#define DEMAND_SLIPS "demands load delivery deliveries delivery_amount amount quantity"
#define SKILL_SLIPS                                                                                \
    "vehicle vehicle_id vehicle_ids allowed_vehicles skill skills required_skill required_skills"

/* The first entries of a list of slips for stops_sql. */
#define STOP_SLIPS                                                                                 \
    {PRIZE_SLIPS, "prize", NULL}, {SERVICE_SLIPS, "service", NULL},                                \
        {MINUTES_SLIPS, "service",                                                                 \
         "Give it as an interval: minutes * interval '1 min' AS service."},                        \
        {"setup setup_time", NULL, "Add it to \"service\"."},                                      \
    {                                                                                              \
        REQUIRED_SLIPS, "required", NULL                                                           \
    }

/* A function that reads more columns lists them after these. */
enum {
    STOP_ID,
    STOP_GEOM,
    STOP_VID,
    STOP_PRIZE,
    STOP_SERVICE,
    STOP_REQUIRED,
    STOP_COLUMNS
};

/* Fills in those columns, and returns a query that lacks only its slips and its `take_row`. */
UserQuery stops_query(const Stops *stops, Column *columns, int column_count);

/* Reads those columns of the current row. */
void stops_take(Stops *stops, const UserQuery *query, Stop *stop);

/* Call this after the last row. It sorts the stops by id. */
void stops_finish(Stops *stops, const UserQuery *query, const Rows *rows);

/* Reads a duration or a cost, which is finite and not negative. */
double stops_amount(const UserQuery *query, int column, double fallback);

static inline const Stop *stops_at(const Stops *stops, int index)
{
    return stops->by_id[index];
}

/* Gives the call's problem straight lines between the stops of its nodes. */
void stops_set_places(const Stops *stops, const Stop *const *stop_of);

/* Returns false if the stop has no geom, or one that is not a point. */
bool stops_point(Stops *stops, const Stop *stop, EwkbPoint *point);

/* The geom of a stop that has one, as geometry. */
Datum stops_geom(Stops *stops, const Stop *stop);

#endif
