/*
 * Moats know only the cheaper direction of each leg. So on one-way streets their route may come to
 * a site by two legs that are both cheap inwards. To prevent that, we give each site a node
 * potential p, and a leg the reduced cost cost(a, b) + p(a) - p(b). No route between terminals of
 * potential 0 changes its length, but the cheaper direction of a leg may cost more. With legs of 1
 * into b and 9 out, p(b) = -4 makes each 5 both ways. The potentials are the multipliers of the
 * rule that as many legs leave a site as enter it. Their subgradient is the flow out of each site
 * when every link of the moats is taken in its cheaper direction. A route with a free finish pays
 * the potential of its last site.
 */
#include "proof/moats/potentials.h"

#include <float.h>

/*
 * A two-way street takes flow either way for nothing. So a link whose directions differ by less
 * than so many steps is shared between them, or the potentials at its ends would never settle.
 */
#define SOFT_STEPS 2.5

/* These have the same purpose as those in multipliers.c. */
#define MOMENTUM 0.6
#define STEEPEST 3

void potentials_add(Legs *legs)
{
    const Problem *problem = legs->problem;
    if (problem->space == SPACE_MATRIX ||
        (problem->space == SPACE_NETWORK && problem->labels->is_directed))
        legs->potentials = HOST_NEW(legs->host, double, legs->count);
}

void potentials_measure_links(const Legs *legs, Links *links, double longest)
{
    for (int i = 0; legs->potentials && i < links->count; i++) {
        Link *link = &links->links[i];
        link->length = fmin(legs_lower_bound(legs, link->ends[0], link->ends[1]), longest);
        host_work(legs->host, 2 * problem_leg_ticks(legs->problem) + 4);
    }
}

static const double *find_outflow(const Multipliers *multipliers, const Links *links, double step)
{
    Moats *moats = multipliers->moats;
    const Legs *legs = moats->legs;
    double *outflow = moats_buffer(moats, 0, legs->count, sizeof(double));
    for (int slot = 0; slot < legs->count; slot++)
        outflow[slot] =
            problem_has_free_finish(legs->problem) && slot == multipliers->subgradient.last_slot;
    for (int set = legs->count; set < moats->count; set++) {
        const int *ends = links->links[moats->sets[set].link].ends;
        double lead =
            legs_reduced_cost(legs, ends[1], ends[0]) - legs_reduced_cost(legs, ends[0], ends[1]);
        double soft = SOFT_STEPS * step *
                      (multipliers->slots[ends[0]].scale + multipliers->slots[ends[1]].scale) / 2;
        /* Between two sites with no leg the lead is NaN, and there is no flow. */
        double direction = lead > soft ? 1 : lead < -soft ? -1 : fabs(lead) > 0 ? lead / soft : 0;
        double flow = direction * multipliers->subgradient.link_weights[set - legs->count];
        outflow[ends[0]] += flow;
        outflow[ends[1]] -= flow;
        host_work(legs->host, 2 * problem_leg_ticks(legs->problem) + 20);
    }
    return outflow;
}

void potentials_step(Multipliers *multipliers, const Links *links, double progress)
{
    const Legs *legs = multipliers->moats->legs;
    if (!legs->potentials)
        return;
    double step = multipliers_step_size(progress);
    const double *outflow = find_outflow(multipliers, links, step);
    for (int slot = 0; slot < legs->count; slot++, host_work(legs->host, 8)) {
        SlotMultiplier *own = &multipliers->slots[slot];
        own->potential_drift += (1 - MOMENTUM) * (fmax(-STEEPEST, fmin(outflow[slot], STEEPEST)) -
                                                  own->potential_drift);
        if (legs->node[slot] >= problem_first_site(legs->problem))
            legs->potentials[slot] += step * own->scale * own->potential_drift;
    }
}

double potentials_rounding(const Legs *legs)
{
    double sum = 0;
    for (int slot = 0; legs->potentials && slot < legs->count; slot++)
        sum += fabs(legs->potentials[slot]);
    return 16 * DBL_EPSILON * sum;
}
