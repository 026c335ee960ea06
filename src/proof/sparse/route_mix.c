/*
 * The forward-backward algorithm, on cells like those of best_route.c. Going forward, a cell adds
 * up the weights of all routes that reach it. Going back, the fleet flows from the routes' ends to
 * their starts, and splits at each cell in proportion to those weights.
 *
 * To be quick it takes wide buckets and only the best arcs, and all routes in a cell remember what
 * the heaviest one does.
 */
#include "proof/sparse/route_mix.h"

#include <float.h>

#include "base/sort.h"

/* Into each site, by the gain of the tail less the cost of the arc. */
#define BEST_ARCS 20

/* The clock runs as slowly as that of best_route.c, which rounds down. */
#define CLOCK_RATE 0.85

/* Waiting for a bucket is only one way to go on, and is not to outweigh the visits. */
#define WAITING_WEIGHT 0.5F

/*
 * A cell passes on no more than this share of one vehicle's weight. Otherwise the whole fleet would
 * go to the one best spot, and a pass would learn nothing of the next best.
 */
#define MAX_CELL_SHARE 0.5

/* Weights are floats. Each bucket has a scale of its own, and what is far below it is dropped. */
#define MAX_EXPONENT 25
#define LEAST_WEIGHT 1e-18F
#define MOST_WEIGHT 1e18F
#define LEAST_FLOW 1e-6F

#define ARC_TICKS 6
#define CELL_TICKS 15

typedef struct {
    float weight;
    Recall recall; /* with the cell's own site */
} Cell;

typedef struct {
    Buckets buckets; /* of the tail */
    int origin;      /* of the tail's cells: the index that bucket 0 would have */
    int steps;
    float weight, travel;
    Recall kept;
} Arc;

typedef struct {
    Buckets buckets;
    int origin;
    int arc_count, far_steps;
    Recall own;
    float of_first_leg, of_far_leg; /* weights, with the site's gain */
} Stop;

struct RouteMix {
    const SparseGraph *graph;
    double width;
    int bucket_count;
    Stop *stops;
    Arc *arcs; /* BEST_ARCS for each site */
    Cell *cells;
    float *flow; /* through each cell */

    /* For each bucket. */
    double *log_scale;
    float *to_present; /* turns its weights into those of the bucket at hand */
    double *total;     /* the weight of all its cells, from which far legs leave */
    float *cap;        /* no cell passes on more weight */
    double *far_flow;
};

RouteMix *route_mix_new(const SparseGraph *graph, double width)
{
    Host *host = graph->fleet->host;
    int buckets = sparse_graph_bucket_count(graph, width);
    size_t cells = 0;
    for (const SparseSite *site = graph->sites; site < graph->sites + graph->site_count; site++)
        cells += (size_t)fmax(0, (site->hours.close - site->hours.open) / width + 2);
    RouteMix *mix = HOST_NEW(host, RouteMix, 1);
    *mix = (RouteMix){.graph = graph,
                      .width = width,
                      .bucket_count = buckets,
                      .stops = HOST_NEW(host, Stop, graph->site_count),
                      .arcs = HOST_NEW(host, Arc, BEST_ARCS * (size_t)graph->site_count),
                      .cells = HOST_NEW(host, Cell, cells),
                      .flow = HOST_NEW(host, float, cells),
                      .log_scale = HOST_NEW(host, double, buckets + 1),
                      .to_present = HOST_NEW(host, float, buckets),
                      .total = HOST_NEW(host, double, buckets),
                      .cap = HOST_NEW(host, float, buckets),
                      .far_flow = HOST_NEW(host, double, buckets)};
    return mix;
}

static float weight_of(double exponent)
{
    return exponent > -MAX_EXPONENT ? expf((float)fmin(exponent, MAX_EXPONENT)) : 0;
}

static int steps_of(const RouteMix *mix, double time)
{
    return (int)fmax(1, fmin(CLOCK_RATE * time / mix->width + 0.5, mix->bucket_count));
}

static void choose_arcs(RouteMix *mix, int slot, RoutePrices prices, double temperature)
{
    const SparseGraph *graph = mix->graph;
    const SparseSite *site = &graph->sites[slot];
    Keyed best[BEST_ARCS];
    int count = 0;
    for (int i = site->first_arc; i < site->first_arc + site->arc_count; i++) {
        const SparseArc *arc = &graph->arcs[i];
        Buckets buckets = mix->stops[arc->from].buckets;
        if (buckets.first <= buckets.last)
            count = keep_least(best, count, BEST_ARCS,
                               (Keyed){prices.rate * arc->travel - prices.gain[arc->from], i});
    }
    for (int i = 0; i < count; i++) {
        const SparseArc *arc = &graph->arcs[best[i].item];
        mix->arcs[BEST_ARCS * (size_t)slot + (size_t)i] =
            (Arc){mix->stops[arc->from].buckets,
                  mix->stops[arc->from].origin,
                  steps_of(mix, graph->sites[arc->from].service + arc->travel),
                  weight_of((prices.gain[slot] - prices.rate * arc->travel) / temperature),
                  arc->travel,
                  arc->kept};
    }
    mix->stops[slot].arc_count = count;
    host_work(graph->fleet->host, 60 + 25 * (uint64_t)site->arc_count);
}

static void prepare(RouteMix *mix, const Crew *crew, RoutePrices prices, double temperature)
{
    const SparseGraph *graph = mix->graph;
    for (int slot = 0, cells = 0; slot < graph->site_count; slot++) {
        const SparseSite *site = &graph->sites[slot];
        Buckets buckets = sparse_graph_buckets(graph, site, crew, mix->width);
        double gain = prices.gain[slot];
        mix->stops[slot] =
            (Stop){.buckets = buckets,
                   .origin = cells - buckets.first,
                   .far_steps = steps_of(mix, site->service + site->far),
                   .own = site->own,
                   .of_first_leg = weight_of(
                       fmax(1 - MAX_EXPONENT, (gain - prices.rate * site->before) / temperature)),
                   .of_far_leg = weight_of((gain - prices.rate * site->far) / temperature) /
                                 (float)graph->site_count * BEST_ARCS};
        cells += buckets.last - buckets.first + 1;
    }
    for (int slot = 0; slot < graph->site_count; slot++)
        choose_arcs(mix, slot, prices, temperature);
}

static void set_scales(RouteMix *mix, int bucket)
{
    for (int earlier = 0; earlier < bucket; earlier++)
        mix->to_present[earlier] = weight_of(mix->log_scale[earlier] - mix->log_scale[bucket]);
    host_work(mix->graph->fleet->host, 5 * (uint64_t)bucket + (uint64_t)mix->graph->site_count);
}

/* The bucket in which a route leaves the arc's tail, or -1. */
static inline int left_in(const Arc *arc, int bucket, bool is_first)
{
    int left = bucket - arc->steps;
    left = is_first && left > arc->buckets.last ? arc->buckets.last : left;
    return left >= arc->buckets.first && left <= arc->buckets.last ? left : -1;
}

static inline float by_arc(const RouteMix *mix, const Stop *stop, const Arc *arc, int left)
{
    Cell from = mix->cells[arc->origin + left];
    float weight = from.weight < mix->cap[left] ? from.weight : mix->cap[left];
    return from.recall & arc->kept & stop->own ? 0 : weight * mix->to_present[left] * arc->weight;
}

static inline float by_far_leg(const RouteMix *mix, const Stop *stop, int bucket)
{
    int left = bucket - stop->far_steps;
    return left < 0 ? 0 : (float)mix->total[left] * mix->to_present[left] * stop->of_far_leg;
}

/* In the site's first bucket that is the first leg, and later the routes that wait there. */
static inline float by_staying(const RouteMix *mix, const Stop *stop, int bucket, float of_start)
{
    if (bucket == stop->buckets.first)
        return of_start * stop->of_first_leg;
    return WAITING_WEIGHT *
           fminf(mix->cells[stop->origin + bucket - 1].weight, mix->cap[bucket - 1]) *
           mix->to_present[bucket - 1];
}

static float fill_cell(RouteMix *mix, int slot, int bucket, float of_start)
{
    const Stop *stop = &mix->stops[slot];
    bool is_first = bucket == stop->buckets.first;
    float heaviest = by_staying(mix, stop, bucket, of_start);
    Cell cell = {heaviest + by_far_leg(mix, stop, bucket),
                 is_first ? 0 : mix->cells[stop->origin + bucket - 1].recall};
    const Arc *first = mix->arcs + BEST_ARCS * (size_t)slot;
    for (const Arc *arc = first; arc < first + stop->arc_count; arc++) {
        int left = left_in(arc, bucket, is_first);
        if (left < 0)
            continue;
        float weight = by_arc(mix, stop, arc, left);
        cell.weight += weight;
        cell.recall =
            weight > heaviest ? mix->cells[arc->origin + left].recall & arc->kept : cell.recall;
        heaviest = weight > heaviest ? weight : heaviest;
    }
    cell.weight = cell.weight > LEAST_WEIGHT ? fminf(cell.weight, MOST_WEIGHT) : 0;
    mix->cells[stop->origin + bucket] = (Cell){cell.weight, cell.recall | stop->own};
    mix->flow[stop->origin + bucket] = 0;
    host_work(mix->graph->fleet->host, CELL_TICKS + ARC_TICKS * (uint64_t)stop->arc_count);
    return cell.weight;
}

static bool has_cell(const Stop *stop, int bucket)
{
    return stop->buckets.first <= bucket && bucket <= stop->buckets.last;
}

/* A route may also wait at its start, at the same price as anywhere else. */
static float weight_of_start(const RouteMix *mix, int bucket, int first_bucket)
{
    return weight_of((bucket - first_bucket) * logf(WAITING_WEIGHT) - mix->log_scale[bucket]);
}

static void go_forward(RouteMix *mix, Buckets day, int size)
{
    for (int bucket = 0; bucket <= day.first; bucket++)
        mix->log_scale[bucket] = mix->total[bucket] = 0;
    for (int bucket = day.first; bucket <= day.last; bucket++) {
        set_scales(mix, bucket);
        float of_start = weight_of_start(mix, bucket, day.first);
        double total = 0;
        for (int slot = 0; slot < mix->graph->site_count; slot++)
            if (has_cell(&mix->stops[slot], bucket))
                total += fill_cell(mix, slot, bucket, of_start);
        mix->total[bucket] = total;
        mix->cap[bucket] = (float)(total * (size > 1 ? MAX_CELL_SHARE / size : 1));
        mix->far_flow[bucket] = 0;
        mix->log_scale[bucket + 1] =
            mix->log_scale[bucket] + (total > 0 ? log(total) / 2 : logf(WAITING_WEIGHT));
    }
}

static double log_weight_of_ending(const RouteMix *mix, int slot, Buckets day, double rate)
{
    const Stop *stop = &mix->stops[slot];
    if (stop->buckets.first > stop->buckets.last)
        return -INFINITY;
    int last = stop->buckets.last;
    return logf(mix->cells[stop->origin + last].weight) + mix->log_scale[last] +
           (day.last - last) * logf(WAITING_WEIGHT) - rate * mix->graph->sites[slot].after;
}

/* Shares out the crew over the routes' ends, and returns the time on their last legs. */
static double end_routes(RouteMix *mix, Buckets day, int size, double rate)
{
    const SparseGraph *graph = mix->graph;
    double highest = -DBL_MAX;
    for (int slot = 0; slot < graph->site_count; slot++)
        highest = fmax(highest, log_weight_of_ending(mix, slot, day, rate));
    double total = 0;
    for (int slot = 0; slot < graph->site_count; slot++)
        total += weight_of(log_weight_of_ending(mix, slot, day, rate) - highest);
    double travel = 0;
    for (int slot = 0; slot < graph->site_count; slot++) {
        double weight = weight_of(log_weight_of_ending(mix, slot, day, rate) - highest);
        if (weight > 0) {
            mix->flow[mix->stops[slot].origin + mix->stops[slot].buckets.last] =
                (float)(size * weight / total);
            travel += size * weight / total * graph->sites[slot].after;
        }
    }
    host_work(graph->fleet->host, 40 * (uint64_t)graph->site_count);
    return travel;
}

/* Passes the cell's flow back to where it came from, and returns the time on those legs. */
static double drain_cell(RouteMix *mix, int slot, int bucket, float of_start, double *visits)
{
    const Stop *stop = &mix->stops[slot];
    const SparseSite *site = &mix->graph->sites[slot];
    float weight = mix->cells[stop->origin + bucket].weight;
    float flow = mix->flow[stop->origin + bucket];
    if (mix->total[bucket] > 0)
        flow += (float)(mix->far_flow[bucket] * weight / mix->total[bucket]);
    host_work(mix->graph->fleet->host, CELL_TICKS);
    if (flow < LEAST_FLOW || weight == 0)
        return 0;
    float share = flow / weight;
    bool is_first = bucket == stop->buckets.first;
    float staying = fminf(flow, share * by_staying(mix, stop, bucket, of_start));
    float far = fminf(flow, share * by_far_leg(mix, stop, bucket));
    double travel = far * site->far + (is_first ? staying * site->before : 0);
    *visits += is_first ? flow : flow - staying;
    if (!is_first)
        mix->flow[stop->origin + bucket - 1] += staying;
    if (far > 0)
        mix->far_flow[bucket - stop->far_steps] += far;
    const Arc *first = mix->arcs + BEST_ARCS * (size_t)slot;
    for (const Arc *arc = first; arc < first + stop->arc_count; arc++) {
        int left = left_in(arc, bucket, is_first);
        if (left < 0)
            continue;
        float part = share * by_arc(mix, stop, arc, left);
        part = part < flow ? part : flow;
        mix->flow[arc->origin + left] += part;
        travel += part * arc->travel;
    }
    host_work(mix->graph->fleet->host, ARC_TICKS * (uint64_t)stop->arc_count);
    return travel;
}

static double add_crew(RouteMix *mix, const Crew *crew, RoutePrices prices, double temperature,
                       double *visits)
{
    const SparseGraph *graph = mix->graph;
    prepare(mix, crew, prices, temperature);
    Buckets day = {mix->bucket_count, -1};
    for (const Stop *stop = mix->stops; stop < mix->stops + graph->site_count; stop++) {
        if (stop->buckets.first > stop->buckets.last)
            continue;
        day.first = stop->buckets.first < day.first ? stop->buckets.first : day.first;
        day.last = stop->buckets.last > day.last ? stop->buckets.last : day.last;
    }
    if (day.last < 0)
        return 0;
    go_forward(mix, day, crew->size);
    double travel = end_routes(mix, day, crew->size, prices.rate / temperature);
    for (int bucket = day.last; bucket >= day.first; bucket--) {
        set_scales(mix, bucket);
        float of_start = weight_of_start(mix, bucket, day.first);
        for (int slot = 0; slot < graph->site_count; slot++)
            if (has_cell(&mix->stops[slot], bucket))
                travel += drain_cell(mix, slot, bucket, of_start, &visits[slot]);
    }
    return travel;
}

double route_mix_visits(RouteMix *mix, RoutePrices prices, double temperature, double *visits)
{
    const SparseGraph *graph = mix->graph;
    for (int slot = 0; slot < graph->site_count; slot++)
        visits[slot] = 0;
    double travel = 0;
    for (const Crew *crew = graph->crews; crew < graph->crews + graph->crew_count; crew++)
        travel += add_crew(mix, crew, prices, temperature, visits);
    return travel;
}
