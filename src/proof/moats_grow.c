/*
 * Goemans and Williamson's growth. Every set widens its moat at the same pace until its funds are
 * spent. When the moats on a link fill it, the two sets unite and pool what they have left.
 *
 * Each link waits in a queue for the earliest time at which it could be full. One that touches a
 * spent set is also parked there, as it fills sooner once a growing set takes that one in.
 */
#include "core/heap.h"
#include "proof/moats.h"

#define NOT_PARKED (-2)
#define NO_END (-1)
#define LINK_TICKS 25

/* Union-find. At time t a slot's moats add up to min(t, spent_at) and the offsets to its leader. */
typedef struct {
    double offset;
    int above; /* itself for a leader, of which alone the rest is true */
    int set;
    double spent_at;
    double born_at;
    int parked; /* a list of link ends, each as 2 * link + side */
} Member;

typedef struct {
    double due;
    int next_parked[2];
} Wait;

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

/* When the link is full if the sets that grow now go on; INFINITY for never. */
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
        host_work(growth->queue.host, LINK_TICKS);
    }
}

static void unite(Growth *growth, int link, const int leaders[2])
{
    MoatSet *sets = growth->moats->sets;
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
    host_work(growth->queue.host, 2 * (uint64_t)LINK_TICKS);
    wake(growth, parked);
}

static void rank_slots(Moats *moats)
{
    MoatSet *sets = moats->sets;
    for (int set = moats->count - 1; set >= moats->legs->count; set--) {
        MoatSet *first = &sets[sets[set].parts[0]];
        first->first = sets[set].first;
        sets[sets[set].parts[1]].first = first->first + first->size;
        host_work(moats->legs->host, 5);
    }
}

void moats_grow(Moats *moats, const Links *links, const Seed *seeds)
{
    Host *host = moats->legs->host;
    int slots = moats->legs->count;
    HostMark mark = host_mark(host);
    Growth growth = {moats,
                     links->links,
                     HOST_NEW(host, Member, slots),
                     HOST_NEW(host, Wait, links->count),
                     heap_new(host),
                     -INFINITY};
    moats->count = slots;
    for (int slot = 0; slot < slots; slot++) {
        double start = seeds[slot].head_start;
        growth.members[slot] = (Member){start, slot, slot, seeds[slot].funds - start, 0, NO_END};
        moats->sets[slot] = (MoatSet){.width = start, .size = 1};
        host_work(host, 10);
    }

    /* Most links are looked at only once, and a sorted list is a cheaper queue for that. */
    Keyed *sorted = HOST_NEW(host, Keyed, links->count);
    for (int link = 0; link < links->count; link++) {
        const int *ends = links->links[link].ends;
        double starts = seeds[ends[0]].head_start + seeds[ends[1]].head_start;
        sorted[link] = (Keyed){(links->links[link].length - starts) / 2, link};
        growth.waits[link] = (Wait){sorted[link].key, {NOT_PARKED, NOT_PARKED}};
        host_work(host, 10);
    }
    sort_keyed(host, sorted, (size_t)links->count);

    for (int taken = 0; moats->count < 2 * slots - 1;) {
        bool from_list = taken < links->count && (growth.queue.count == 0 ||
                                                  sorted[taken].key < growth.queue.entries[0].key);
        if (!from_list && growth.queue.count == 0)
            host_fail(host, FAULT_RANGE, "lengths are too large to bound");
        Keyed next = from_list ? sorted[taken++] : heap_pop(&growth.queue);
        host_work(host, LINK_TICKS);
        if (next.key != growth.waits[next.item].due)
            continue;
        growth.now = next.key > growth.now ? next.key : growth.now;
        int leaders[2];
        double due = time_to_fill(&growth, next.item, leaders);
        if (due <= growth.now)
            unite(&growth, next.item, leaders);
        else
            schedule(&growth, next.item, due);
    }
    rank_slots(moats);
    host_release(host, mark);
}
