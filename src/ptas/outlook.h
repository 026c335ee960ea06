/*
 * A bound on what the rest of a sweep can gain, by which it drops hopeless labels. Prize is given a
 * price in units of length, and the toll of a path is its length less the price of its prize.
 */
#ifndef ORIENTEERING_PTAS_OUTLOOK_H
#define ORIENTEERING_PTAS_OUTLOOK_H

#include "ptas/line.h"

/* Beyond this cost for each unit of advance, an outlook would bound nothing. */
#define OUTLOOK_WINDING 1.5

typedef struct {
    double price; /* 0 if there is no outlook; nothing else is set then */
    double rounding;

    /* No route within the limit has more prize, or for GOAL_QUOTA, less length. */
    double bound;

    /* By line_slot. */
    double *toll;      /* from a site over later sites, or from the start, to the finish */
    double *toll_from; /* from x = 0 over at least one site from this rank on */
    size_t *first;     /* of the base's detours, which end where the next slot's begin */
    Detour *detours;
} Outlook;

/* For routes that cost at most `limit`. There is none where it would be weak, or late. */
Outlook outlook_new(const Line *line, double limit, double deadline);

/* The least toll from a piece's head to its finish, over the sites from rank `at` on. */
static inline double outlook_toll(const Outlook *outlook, const Line *line, int piece, int head,
                                  int at)
{
    size_t slot = line_slot(line, piece, head);
    double onward = outlook->toll_from[line_slot(line, piece, at)] - line->x[head];
    double least = onward < line->home[slot] ? onward : line->home[slot];
    return least > outlook->toll[slot] ? least : outlook->toll[slot];
}

/* The least toll from the arrival at a site, over later sites, to the finish. */
double outlook_arrival(const Outlook *outlook, const Line *line, int piece, int site);

#endif
