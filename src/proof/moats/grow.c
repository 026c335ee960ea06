/*
 * This is Goemans and Williamson's growth. Every set widens its moat at the same speed, until it
 * has all the width that its prize pays for. The set is then called spent. When the moats on a link
 * fill it, the two sets unite and add up what they have left.
 *
 * Each link waits in a queue for the earliest time at which it could be full. One that touches a
 * spent set is also parked there, as it fills sooner once a growing set takes that one in.
 */
#include <assert.h>

#include "base/heap.h"
#include "proof/moats/link_order.h"

#define NOT_PARKED (-2)
#define NO_END (-1)

/* A link takes two finds and a comparison, mostly from the cache. */
#define LINK_TICKS 25

/*
 * A slot's entry in the union-find structure. At time t, the moats around a slot add up to min(t,
 * spent_at) plus the offsets on the way to its leader.
 */
typedef struct {
    double offset;
    int above; /* a leader points to itself, and the fields below hold only for leaders */
    int set;
    double spent_at;
    double born_at;
    int parked; /* a list of link ends, each as 2 * link + side */
} Member;

typedef struct {
    Moats *moats;
    const Link *links;
    Member *members;
    Wait *waits;
    Heap queue;
    double now;
} Growth;

static inline int find_leader(Member *members, int slot, double *offset)
{
    while (members[slot].above != slot) {
        Member *member = &members[slot];
        const Member *above = &members[member->above];
        if (above->above != member->above) {
            member->offset += above->offset;
            member->above = above->above;
        }
        *offset += member->offset;
        slot = member->above;
    }
    *offset += members[slot].offset;
    return slot;
}

static void park(Growth *growth, int link, int side, Member *leader)
{
    int *next = &growth->waits[link].next_parked[side];
    if (*next == NOT_PARKED) {
        *next = leader->parked;
        leader->parked = 2 * link + side;
    }
}

/* Returns the time at which the link fills if the growing sets go on, or INFINITY for never. */
static inline double time_to_fill(Growth *growth, int link, int leaders[2])
{
    double offsets = 0;
    for (int side = 0; side < 2; side++)
        leaders[side] = find_leader(growth->members, growth->links[link].ends[side], &offsets);
    if (leaders[0] == leaders[1])
        return INFINITY;

    double room = growth->links[link].length - offsets;
    int growing = 2;
    for (int side = 0; side < 2; side++) {
        Member *leader = &growth->members[leaders[side]];
        if (leader->spent_at < growth->now) {
            room -= leader->spent_at;
            growing--;
            park(growth, link, side, leader);
        }
    }
    return growing == 2 ? room / 2 : growing == 1 ? room : INFINITY;
}

static void schedule(Growth *growth, int link, double due)
{
    growth->waits[link].due = due;
    if (due < INFINITY)
        heap_push(&growth->queue, due, link);
}

static void wake(Growth *growth, int end)
{
    while (end != NO_END) {
        int link = end / 2;
        int *next = &growth->waits[link].next_parked[end % 2];
        end = *next;
        *next = NOT_PARKED;
        int leaders[2];
        schedule(growth, link, time_to_fill(growth, link, leaders));
        moats_work(growth->moats, LINK_TICKS);
    }
}

static void unite(Growth *growth, int link, const int leaders[2])
{
    MoatSet *sets = growth->moats->sets;
    assert(leaders[0] != leaders[1]);
    int united = growth->moats->count++;
    double now = growth->now;
    double left = 0;
    int parked = NO_END;
    sets[united] = (MoatSet){.link = link};
    for (int side = 0; side < 2; side++) {
        Member *leader = &growth->members[leaders[side]];
        MoatSet *part = &sets[leader->set];
        part->spent = leader->spent_at < now;
        double stopped_at = part->spent ? leader->spent_at : now;
        part->width += stopped_at - leader->born_at;
        left += leader->spent_at - stopped_at;
        leader->offset += stopped_at - now;
        sets[united].parts[side] = leader->set;
        sets[united].size += part->size;
        if (part->spent)
            parked = leader->parked;
    }

    bool second_leads = sets[sets[united].parts[1]].size > sets[sets[united].parts[0]].size;
    int leader = leaders[second_leads];
    Member *follower = &growth->members[leaders[!second_leads]];
    follower->above = leader;
    follower->offset -= growth->members[leader].offset;
    growth->members[leader] =
        (Member){growth->members[leader].offset, leader, united, now + left, now, NO_END};
    moats_work(growth->moats, 2 * LINK_TICKS);
    wake(growth, parked);
}

static void plant(Growth *growth, int link_count, const MoatStart *moat_starts)
{
    Moats *moats = growth->moats;
    moats->count = moats->legs->count;
    for (int slot = 0; slot < moats->count; slot++) {
        double start = moat_starts[slot].head_start;
        growth->members[slot] =
            (Member){start, slot, slot, moat_starts[slot].max_width - start, 0, NO_END};
        moats->sets[slot] = (MoatSet){.width = start, .size = 1};
        host_work(growth->queue.host, 10);
    }
    for (int link = 0; link < link_count; link++) {
        const int *ends = growth->links[link].ends;
        double starts = moat_starts[ends[0]].head_start + moat_starts[ends[1]].head_start;
        growth->waits[link] =
            (Wait){(growth->links[link].length - starts) / 2, {NOT_PARKED, NOT_PARKED}};
        host_work(growth->queue.host, 5);
    }
}

static void examine(Growth *growth, int link)
{
    double due = growth->waits[link].due;
    growth->now = due > growth->now ? due : growth->now;
    int leaders[2];
    due = time_to_fill(growth, link, leaders);
    if (due <= growth->now)
        unite(growth, link, leaders);
    else
        schedule(growth, link, due);
}

/* Sorted links lie all over memory. Each stage fetches what the next one needs. */
static inline void prefetch(const Growth *growth, const Turn *turns, int left)
{
    if (left <= 2 * PREFETCH_LEAD)
        return;
    int far = turns[(size_t)2 * PREFETCH_LEAD].link;
    __builtin_prefetch(&growth->links[far]);
    __builtin_prefetch(&growth->waits[far]);
    for (int side = 0; side < 2; side++) {
        __builtin_prefetch(&growth->members[growth->links[turns[PREFETCH_LEAD].link].ends[side]]);
        int slot = growth->links[turns[PREFETCH_LEAD / 2].link].ends[side];
        __builtin_prefetch(&growth->members[growth->members[slot].above]);
        __builtin_prefetch(&growth->moats->sets[growth->members[slot].set]);
    }
}

void moats_grow(Moats *moats, const Links *links, const MoatStart *moat_starts)
{
    Host *host = moats->legs->host;
    int slots = moats->legs->count;
    Growth growth = {.moats = moats, .links = links->links, .now = -INFINITY};
    growth.waits = moats_buffer(moats, 0, links->count, sizeof(Wait));
    growth.members = moats_buffer(moats, 2, slots, sizeof(Member));
    growth.queue = heap_new(host);
    plant(&growth, links->count, moat_starts);
    const Turn *turns = link_order(moats, growth.waits, links->count);

    for (int left = links->count; moats->count < 2 * slots - 1; moats_work(moats, LINK_TICKS)) {
        double listed = left > 0 ? growth.waits[turns->link].due : INFINITY;
        if (growth.queue.count > 0 && growth.queue.entries[0].key < listed) {
            Keyed next = heap_pop(&growth.queue);
            if (next.key == growth.waits[next.item].due)
                examine(&growth, next.item);
        } else if (left > 0) {
            prefetch(&growth, turns, left--);
            examine(&growth, turns++->link);
        } else {
            host_fail(host, FAULT_RANGE, "lengths are too large to bound");
        }
    }
    moats_arrange(moats);
    host_free(host, growth.queue.entries);
}
