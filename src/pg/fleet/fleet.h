/*
 * One call of orienteer_fleet or orienteer_dispatch. Its queries are read into records, in order of
 * id, from which the call's problem is made: vehicle v is the v-th record, and the sites keep their
 * order. The two functions differ in the problem's goal and in the columns of their rows.
 */
#ifndef ORIENTEERING_PG_FLEET_FLEET_H
#define ORIENTEERING_PG_FLEET_FLEET_H

#include "pg/fleet/calendar.h"
#include "pg/fleet/loads.h"
#include "pg/input/stops.h"
#include "pg/input/value_set.h"
#include "solve/obstacles.h"

#define NO_NODE (-1)
#define NO_DEMAND (-1)

typedef struct {
    Stop base;
    bool has_periods, is_depot, has_place;
    Span periods;
    int demand; /* where its loads begin in Fleet.demands, or NO_DEMAND */
    int group;  /* below Fleet.group_count, or NO_GROUP */
    int skill;  /* a position in Fleet.skills, or ANY_VEHICLE */
    int node;   /* of a site; NO_NODE for a depot or a stop with no place */
} FleetStop;

typedef struct {
    int64 id;
    bool has_end[2]; /* by START and FINISH */
    int64 end_id[2];
    FleetStop *end[2]; /* NULL where it is free */
    Vehicle limits;    /* all but its shift and its break's window */
    bool has_speed, has_break;
    Period shift, break_period;
} FleetVehicle;

/* The part of a leg between two shares of its travel time. A break cuts a leg into two parts. */
typedef struct {
    int from, to; /* nodes, neither of which is free */
    double first_share, last_share;
} LegPart;

/* Each Datum is 0 where the travel model has no such value. */
typedef struct {
    Datum line;
    Datum end;     /* the point at which a part ends, if that is before the end of its leg */
    Datum edges;   /* bigint[] */
    double length; /* on streets alone */
} LegShape;

/* A number of stops, and the lowest id among them, for a message. */
typedef struct {
    int count;
    int64 first_id;
} StopTally;

static inline void tally_stop(StopTally *tally, int64 id)
{
    if (tally->count++ == 0 || id < tally->first_id)
        tally->first_id = id;
}

typedef struct Fleet Fleet;

/* How legs are measured and drawn. */
typedef struct {
    bool uses_vertices; /* a stop's place is its vid, and its geom is only handed back */
    bool has_lengths;   /* legs are lengths, which take a speed to become seconds */

    /* If given, it runs before the nodes are numbered, and may clear a stop's `has_place`. */
    void (*locate)(Fleet *fleet);

    /* Gives the problem its space, on the stop of each node. */
    void (*measure)(Fleet *fleet);

    /* If given, it takes the place of call_solve. */
    void (*solve)(Fleet *fleet);

    LegShape (*draw)(Fleet *fleet, LegPart part);
} Travel;

extern const Travel straight_travel, matrix_travel, street_travel;

struct Fleet {
    Call *call;
    const Travel *travel;
    const char *travel_sql; /* costs_sql or edges_sql */
    double snap_within;
    bool with_skipped;
    void *travel_state; /* the travel model's own */

    void **vehicles;
    int vehicle_count;
    bool needs_distances; /* some vehicle has a limit or a price on distance */

    Stops stops;          /* of FleetStop */
    const Stop **stop_of; /* the stop of each node; a free terminal has another node's */
    bool requires_all;    /* no column says which stops matter */
    int group_count;
    ValueSet skills; /* see skills.c */

    LoadKinds loads;
    double *demands;
    int demand_count, demand_capacity;

    Instants instants;
    Calendar calendar;

    /* Rows of plan_sql whose stop or vehicle is gone, or that repeat a stop. */
    StopTally stale, stale_locked;

    bool is_misread; /* a NOTICE on the input explains an odd plan, so the plan needs none */
    const FleetStop *stranded; /* a required stop that is far from all streets, or NULL */
    bool has_plan;             /* perhaps one with no visit */
    Obstacles *obstacles;      /* NULL until they are needed */
    uint64_t worth_ticks;      /* the work that may go into the reason not_worth_it */
};

static inline FleetStop *fleet_stop(const Fleet *fleet, int index)
{
    return fleet->stops.by_id[index];
}

static inline const FleetStop *fleet_stop_of(const Fleet *fleet, int node)
{
    return (const FleetStop *)fleet->stop_of[node];
}

static inline FleetVehicle *fleet_vehicle(const Fleet *fleet, int index)
{
    return fleet->vehicles[index];
}

static inline bool fleet_is_dispatch(const Fleet *fleet)
{
    return fleet->call->problem.goal == GOAL_PROFIT;
}

/* As notice_is_due, for input that is probably not what was meant. */
static inline bool fleet_notice_is_due(Fleet *fleet, NoticeKind kind)
{
    fleet->is_misread = true;
    return notice_is_due(kind);
}

/* For a message about a stop that has no place, as in "its vid is NULL". */
const char *fleet_lack_of_place(const Fleet *fleet);

/* Whether times are in seconds, and no speed stands between the costs of legs and those times. */
bool fleet_costs_are_seconds(const Fleet *fleet);

/* The body of both SQL functions, which take the same arguments. */
Datum fleet_call(FunctionCallInfo fcinfo, Goal goal);

/* The steps of a call, in their order. */
void fleet_read_vehicles(Fleet *fleet, const char *sql);
void fleet_read_stops(Fleet *fleet, const char *sql);
void fleet_number_nodes(Fleet *fleet);
void fleet_set_sites(Fleet *fleet);
void fleet_set_times(Fleet *fleet);
void fleet_input_notices(Fleet *fleet);
void fleet_read_plan(Fleet *fleet, const char *sql);
void fleet_drop_late_windows(Fleet *fleet);
void fleet_plan_notices(Fleet *fleet);

/* What keeps every plan from serving the site alone, or else SKIP_NOT_CHOSEN. */
SkipReason fleet_obstacle(Fleet *fleet, int site);

/* For a site that has an obstacle: whether it could be served if no vehicle had a break. */
bool fleet_obstacle_is_break(Fleet *fleet, int site);

/* A stop that gets a row of the kind `skipped`. */
typedef struct {
    const FleetStop *stop;
    SkipReason reason;
} Skipped;

/* Lists them in order of id and returns their number. It warns of required stops among them. */
int fleet_list_skipped(Fleet *fleet, Skipped **skipped);

const char *fleet_reason_name(SkipReason reason);

/* Returns the type of the column `geom`. */
Oid fleet_begin_rows(FunctionCallInfo fcinfo);
void fleet_write_rows(Fleet *fleet);

#endif
