/* The sites with a prize that a route leaves out, indexed to find the best one for any leg. */
#ifndef ORIENTEERING_VACANCIES_H
#define ORIENTEERING_VACANCIES_H

#include "core/kdtree.h"
#include "core/problem.h"

typedef struct {
    Host *host;
    const Problem *problem;
    KdTree *tree; /* for a matrix, one cell */
    int *slot;    /* of each site in the tree */
    bool *taken;  /* by slot */

    /* By cell, over the sites not taken. */
    double *richest, *quickest;
} Vacancies;

typedef struct {
    int site; /* -1 when none fits */
    double detour, detour_per_prize;
} Vacancy;

Vacancies vacancies_new(Host *host, const Problem *problem, const int *sites, int count);
void vacancies_take(Vacancies *vacancies, int site);

/* The site with the least detour for its prize, of those that add at most `slack` to a leg. */
Vacancy vacancies_best(const Vacancies *vacancies, int from, int to, double leg, double slack);

#endif
