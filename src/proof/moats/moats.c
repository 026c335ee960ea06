/*
 * The bound by moats: a dual solution of the subtour relaxation, found without a linear program.
 *
 * THE RELAXATION. Let x(e) say that leg e is used and y(v) that site v is visited, and let d(S) be
 * the legs that leave a set S. With the budget moved into the objective (see lagrangian.h):
 *
 *     maximise   multiplier * sum prize(v) y(v) - sum cost(e) x(e)
 *     such that  x(d(v)) = 2 y(v)       for each site v
 *                x(d(S)) >= 2 y(v)      for each set S without terminals, and v in S
 *
 * The dual of a set's rows is a width, which we draw as a moat around the set. A choice of widths
 * fits if no leg is shorter than the moats that it crosses. Then no route is shorter than the moats
 * that it has to cross: twice each one between it and a site that it visits.
 *
 * AN EXAMPLE. A round trip starts at r. Sites a and b, each worth 7 at this multiplier, lie 10 from
 * r and 2 from each other.
 *
 *                            .-----------------.
 *              ( r )         |  ( a )   ( b )  |        widths: r 5, a 1, b 1, {a, b} 4
 *                            '-----------------'
 *
 * The leg a-b crosses 1 + 1, and r-a crosses 5 + 4 + 1, so the moats fit. A route through both
 * sites crosses each moat twice, for 22, and gains 14; one through a alone pays 20 for 7. So no
 * route makes a profit above 0, which we have shown without looking at any order of visits.
 *
 * THE STEPS. We keep to sets that are nested or disjoint, so they form a tree.
 *
 *   grow.c         grows the moats on a sparse set of links, as Goemans and Williamson do: all sets
 * widen at one speed, each until the prize inside it has been paid for. profit.c       finds the
 * most profit that the moats allow, by a dynamic program up the tree. multipliers.c  moves the
 * start of each site's moat down the subgradient of that profit. Growth alone bounds a route as a
 * spanning tree bounds a tour; this adds the degrees, as Held and Karp add them to a 1-tree. fit.c
 * holds the moats against all legs, not just the links, and narrows those that overlap one. Only
 * this step and profit.c have to be right for the bound to hold. subgradient.c  runs rounds of
 * these, each in near-linear time. branch_*.c     branch where the relaxation takes part of a far
 * prize for part of the way.
 *
 * Sources: Goemans and Williamson, "A general approximation technique for constrained forest
 * problems", SIAM J. Comput. 24 (1995); Held and Karp, "The traveling-salesman problem and minimum
 * spanning trees: part II", Math. Programming 1 (1971); for the picture of moats, Juenger and
 * Pulleyblank, "Geometric duality and combinatorial optimization" (1993).
 */
#include "proof/moats/moats.h"

/* These are fitted to the measured time of growth, from a thousand to a million slots. */
#define CACHED_SLOTS 1e4
#define SLOWING_POWER 0.27

Moats moats_new(const Legs *legs)
{
    return (Moats){.legs = legs,
                   .total_prize = INFINITY,
                   .slowness = fmax(1, pow(legs->count / CACHED_SLOTS, SLOWING_POWER)),
                   .sets = HOST_NEW(legs->host, MoatSet, 2 * legs->count)};
}

void *moats_buffer(Moats *moats, int index, int count, size_t size)
{
    size_t bytes = (size_t)count * size;
    if (bytes > moats->buffer_bytes[index]) {
        host_free(moats->legs->host, moats->buffers[index]);
        moats->buffer_bytes[index] = bytes + bytes / 16;
        moats->buffers[index] = host_alloc(moats->legs->host, moats->buffer_bytes[index], 1);
    }
    return moats->buffers[index];
}

void moats_arrange(Moats *moats)
{
    Host *host = moats->legs->host;
    MoatSet *sets = moats->sets;
    int slots = moats->legs->count;
    MoatSet *arranged = moats_buffer(moats, 0, slots, sizeof(MoatSet));
    int *place = moats_buffer(moats, 1, slots, sizeof(int)); /* of each union among them */
    place[slots - 2] = slots - 2;
    for (int set = moats->count - 1; set >= slots; set--) {
        for (int side = 0; side < 2 && set - PREFETCH_LEAD >= slots; side++)
            __builtin_prefetch(&sets[sets[set - PREFETCH_LEAD].parts[side]]);
        MoatSet whole = sets[set];
        int next_place = place[set - slots] - 1;
        for (int side = 1, end = whole.first + whole.size; side >= 0; side--) {
            MoatSet *part = &sets[whole.parts[side]];
            part->first = end -= part->size;
            if (part->size > 1) {
                place[whole.parts[side] - slots] = next_place;
                whole.parts[side] = slots + next_place;
            }
            next_place -= part->size - 1;
        }
        arranged[place[set - slots]] = whole;
        moats_work(moats, 12);
    }
    for (int set = slots; set < moats->count; set++) {
        sets[set] = arranged[set - slots];
        host_work(host, 2);
    }
}
