/* A street graph as junctions and the chains of arcs between them, with the sites along each. */
#ifndef ORIENTEERING_GRAPH_CHAINS_H
#define ORIENTEERING_GRAPH_CHAINS_H

#include <math.h>

#include "base/host.h"
#include "graph/arcs.h"

/* A run of the array of all sites. */
typedef struct {
    int first, count;
} SiteRun;

typedef struct {
    int node;
    double prize, service;
    double from_end[2], to_end[2]; /* the costs between it and each end of its chain */
} ChainSite;

/* The prize of some sites, and the length that they take. */
typedef struct {
    double prize, length;
} Gain;

/* `rate` is what a unit of length costs, in prize. */
static inline double gain_profit(Gain gain, double rate)
{
    return gain.prize - rate * gain.length;
}

/* A trip into a chain and back out goes from its first end, from its second, or from both. */
#define TRIP_KINDS 3

typedef struct {
    int ends[2];
    double cost[2]; /* from each end to the other; INFINITY if that cannot be done */
    SiteRun sites;  /* in order from the first end */

    /* The best gains at the rate that chains_weigh was given last. */
    Gain whole; /* of passing through, but without the travel */
    Gain trips[TRIP_KINDS];
    int depths[TRIP_KINDS][2]; /* how many sites those go past, from each end */
} Chain;

/* The cost of so many passages from each end. */
static inline double chain_travel(const Chain *chain, const int *passages)
{
    return (passages[0] ? passages[0] * chain->cost[0] : 0) +
           (passages[1] ? passages[1] * chain->cost[1] : 0);
}

typedef struct {
    SiteRun sites;
    Gain own;
} Junction;

typedef struct {
    Chain *chains;
    Junction *junctions;
    int chain_count, junction_count;
    ChainSite *sites;
    int start, max_degree;
    double mean_cost; /* of a chain, the cheaper way */

    /* Junction v has incident[first[v]] to incident[first[v + 1] - 1], each as 2 * chain + end. */
    int *first, *incident;
} Chains;

/* The nodes of one route, which lie at vertices of the streets. */
typedef struct {
    int count, first_site;
    int start, finish;             /* nodes; a free finish is given as the start */
    const int *place;              /* of each node: an index into the streets' `vertices` */
    const double *prize, *service; /* of each node; the second may be NULL */
    double speed;
} ChainNodes;

/* The route's ends become junctions, and costs are divided by its speed. */
Chains chains_new(Host *host, const StreetArcs *streets, const ChainNodes *nodes);

/* A chain of no cost that leads to the start from the finish, or if that is free from the start. */
static inline int chains_closing(const Chains *chains)
{
    return chains->chain_count - 1;
}

static inline bool chain_site_pays(const ChainSite *site, double rate)
{
    return site->prize > rate * site->service;
}

/* Sets the gains of chains and junctions, from the sites that pay at this rate. */
void chains_weigh(Host *host, Chains *chains, double rate);

#endif
