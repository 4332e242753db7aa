/* The Wright omega function, W(exp z), which never forms exp z. */
#ifndef IV_OMEGA_H
#define IV_OMEGA_H

/* The w > 0 with w + ln w = z, to within a few units in the last place. */
double wright_omega(double z);

#endif
