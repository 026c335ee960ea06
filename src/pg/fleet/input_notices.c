/* Remarks on times and depots that are valid as they stand, but probably not what was meant. */
#include "postgres.h"

#include "lib/stringinfo.h"
#include "miscadmin.h"

#include "pg/fleet/fleet.h"

/* Two days' minutes. It also covers hours, shares of a day, and 1730 for 17:30. */
#define LEAST_SECONDS_OF_A_DAY (2 * HOURS_PER_DAY * MINS_PER_HOUR)

static bool is_short_duration(const PlainColumn *plain)
{
    return plain->sum / plain->count < plain->least_seconds;
}

static bool is_early_instant(const PlainColumn *plain)
{
    return plain->least_seconds == 0 && plain->largest <= LEAST_SECONDS_OF_A_DAY;
}

typedef struct {
    const PlainColumn *first;
    char *names;
    int count;
} Suspects;

static Suspects find_suspects(const Instants *instants, bool (*is_suspect)(const PlainColumn *))
{
    Suspects suspects = {0};
    StringInfoData names;
    initStringInfo(&names);
    for (const PlainColumn *plain = instants->plain;
         plain < instants->plain + instants->plain_count; plain++) {
        if (!is_suspect(plain))
            continue;
        appendStringInfo(&names, "%s\"%s\" of %s", suspects.first ? " and " : "",
                         plain->name.column, plain->name.query);
        suspects.first = suspects.first ? suspects.first : plain;
        suspects.count++;
    }
    suspects.names = names.data;
    return suspects;
}

static void notice_short_durations(Fleet *fleet)
{
    const Instants *instants = &fleet->instants;
    Suspects suspects = find_suspects(instants, is_short_duration);
    if (!suspects.first || !instants->in_seconds.column ||
        !fleet_notice_is_due(fleet, NOTICE_DURATION_UNIT))
        return;
    const char *name = suspects.first->name.column;
    ereport(NOTICE,
            errmsg_plural("column %s is read as seconds, and goes up to only %s",
                          "columns %s are read as seconds, and the first goes up to only %s",
                          suspects.count, suspects.names, number_text(suspects.first->largest)),
            errdetail("The type of column \"%s\" of %s makes the second the unit of time.",
                      instants->in_seconds.column, instants->in_seconds.query),
            errhint("Give an interval, as in %s * interval '1 min' AS %s. Use '1 h' for hours, and "
                    "'1 s' if seconds are meant.",
                    name, name));
}

static void notice_early_instants(Fleet *fleet)
{
    const Instants *instants = &fleet->instants;
    Suspects suspects = find_suspects(instants, is_early_instant);
    if (!suspects.first || !instants->time.column ||
        !fleet_notice_is_due(fleet, NOTICE_INSTANT_UNIT))
        return;
    double largest = suspects.first->largest;
    const char *unit = largest <= 1 ? "24 h" : largest <= HOURS_PER_DAY ? "1 h" : "1 min";
    ereport(NOTICE,
            errmsg_plural("column %s is read as seconds after midnight, and goes up to only %s",
                          "columns %s are read as seconds after midnight, and the first goes up to "
                          "only %s",
                          suspects.count, suspects.names, number_text(largest)),
            errdetail("Column \"%s\" of %s holds times of day.", instants->time.column,
                      instants->time.query),
            errhint("Give a time, as in time '00:00' + %s * interval '%s'.",
                    suspects.first->name.column, unit));
}

static bool has_two_times(Period period)
{
    return period.open.kind == INSTANT_TIME && period.close.kind == INSTANT_TIME;
}

static void notice_midnight_to_midnight(Fleet *fleet, Period period, const char *row, int64 id)
{
    if (has_two_times(period) && period.open.clock == 0 && period.close.clock == 0 &&
        fleet_notice_is_due(fleet, NOTICE_MIDNIGHT_TO_MIDNIGHT))
        ereport(NOTICE,
                errmsg("the hours of %s %lld are 00:00 to 00:00, which is only the instant of "
                       "midnight",
                       row, (long long)id),
                errhint("For the whole day, make tw_close '24:00' or NULL."));
}

/* Taking the service from the closing time has then moved it to before the opening. */
static void notice_wrapped_hours(Fleet *fleet, Period period, const Stop *stop)
{
    double shut = (double)(period.open.clock - period.close.clock) / USECS_PER_SEC;
    if (has_two_times(period) && shut > 0 && shut < stop->service &&
        fleet_notice_is_due(fleet, NOTICE_WRAPPED_HOURS))
        ereport(NOTICE,
                errmsg("tw_close of stop %lld is just before its tw_open, so its window runs past "
                       "midnight and it is open all night",
                       (long long)stop->id),
                errdetail("That comes of closes - service where the hours are shorter than the "
                          "visit."),
                errhint("Leave out stops whose hours are shorter than the visit, or use "
                        "orienteer_hours for \"windows\"."));
}

static void notice_doubtful_hours(Fleet *fleet)
{
    for (int i = 0; i < fleet->stops.count; i++) {
        const FleetStop *stop = fleet_stop(fleet, i);
        if (stop->periods.count == 1) {
            Period period = fleet->instants.periods[stop->periods.first];
            notice_midnight_to_midnight(fleet, period, "stop", stop->base.id);
            notice_wrapped_hours(fleet, period, &stop->base);
        }
        CHECK_FOR_INTERRUPTS();
    }
    for (int i = 0; i < fleet->vehicle_count; i++)
        notice_midnight_to_midnight(fleet, fleet_vehicle(fleet, i)->shift, "vehicle",
                                    fleet_vehicle(fleet, i)->id);
}

/* Whether its row seems to have come from the same expressions as the sites' rows. */
static bool has_hours_of_sites(const Fleet *fleet, const FleetStop *depot)
{
    const Problem *problem = &fleet->call->problem;
    int alike = 0;
    for (int site = problem_first_site(problem); site < problem->node_count; site++) {
        const FleetStop *stop = fleet_stop_of(fleet, site);
        alike += stop->has_periods &&
                 instants_same_periods(&fleet->instants, stop->periods, depot->periods);
        CHECK_FOR_INTERRUPTS();
    }
    return alike > 0 && (depot->base.service > 0 || 2 * alike >= problem_site_count(problem));
}

/* The depot whose hours have narrowed a side of the shift that the vehicle states, or NULL. */
static const FleetStop *depot_that_cuts(const Fleet *fleet, int index)
{
    const FleetVehicle *row = fleet_vehicle(fleet, index);
    const Vehicle *vehicle = &fleet->call->problem.vehicles[index];
    Window stated = calendar_window(&fleet->calendar, row->shift);
    if (vehicle->max_stops == 0)
        return NULL;
    if (isfinite(stated.open) && vehicle->shift.open > stated.open)
        return row->end[START];
    return isfinite(stated.close) && vehicle->shift.close < stated.close ? row->end[FINISH] : NULL;
}

/* One depot is enough to look at, as a slip of this kind is in all of them. */
static void notice_depot_hours(Fleet *fleet)
{
    for (int i = 0; i < fleet->vehicle_count; i++) {
        const FleetStop *depot = depot_that_cuts(fleet, i);
        if (!depot)
            continue;
        if (has_hours_of_sites(fleet, depot) && fleet_notice_is_due(fleet, NOTICE_DEPOT_HOURS))
            ereport(NOTICE,
                    errmsg("stop %lld is a depot but has the hours of other stops, and they cut "
                           "the shift of vehicle %lld",
                           (long long)depot->base.id, (long long)fleet_vehicle(fleet, i)->id),
                    errhint("Make the depot's hours NULL, as in CASE WHEN id <> %lld THEN ... END "
                            "AS tw_open. If the cut is meant, put it into the shift.",
                            (long long)depot->base.id));
        return;
    }
}

/* Where every row is required, a depot with nothing to do there is only one of those rows. */
static void notice_required_depot(Fleet *fleet)
{
    const FleetStop *depot = NULL;
    bool all_required = true, has_work = false;
    for (int i = fleet->stops.count - 1; i >= 0; i--) {
        const FleetStop *stop = fleet_stop(fleet, i);
        bool works = stop->base.service > 0 || stop->demand != NO_DEMAND;
        all_required &= stop->base.required;
        if (stop->is_depot && stop->base.required && (works || !has_work)) {
            depot = stop;
            has_work = works;
        }
    }
    if (depot && !fleet->requires_all && (has_work || !all_required) &&
        fleet_notice_is_due(fleet, NOTICE_REQUIRED_DEPOT))
        ereport(
            NOTICE,
            errmsg("stop %lld is required, but is not served, as it is a vehicle's start or end",
                   (long long)depot->base.id),
            errhint("To serve it, add a second row with the same place and another id, and "
                    "make that the start or end. Otherwise make its \"required\" false."));
}

void fleet_input_notices(Fleet *fleet)
{
    notice_short_durations(fleet);
    notice_early_instants(fleet);
    if (fleet->instants.time.column)
        notice_doubtful_hours(fleet);
    notice_depot_hours(fleet);
    notice_required_depot(fleet);
}
