/* Fleets in the plane that a test lays out by hand. */
#ifndef ORIENTEERING_TEST_PLAIN_FLEET_H
#define ORIENTEERING_TEST_PLAIN_FLEET_H

#include "model/problem.h"

/* All nodes are at the origin. Sites have a prize of 1, no service and no demand. */
Problem *plain_fleet(Host *host, int vehicles, int sites);

void plain_fleet_place(Problem *problem, int node, double x, double y);

/* The first call gives every other site a window that is always open. */
void plain_fleet_set_window(Host *host, Problem *problem, int site, Window window);

/* Makes the goal profit, with the same costs for every vehicle. */
void plain_fleet_set_costs(Problem *problem, Costs costs);

/* Makes every site required, with no prize. */
void plain_fleet_require_all(Host *host, Problem *problem);

#endif
