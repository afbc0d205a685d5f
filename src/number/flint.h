/* GMP, MPFR and FLINT in the order they need, and all that differs between FLINT 2.9 and 3. */
#ifndef NUMBER_FLINT_H
#define NUMBER_FLINT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <gmp.h>
#include <mpfr.h>

#include <flint/flint.h>
#include <flint/fmpz.h>
#include <flint/fmpz_vec.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>

/* Before FLINT 3, Arb and Calcium were libraries of their own. To use a larger module, define its
 * WITH_ macro before including this header; that may follow an earlier inclusion. */
#if __FLINT_RELEASE >= 30000
#include <flint/arb.h>
#else
#include <arb.h>
#endif

#endif

#if defined(WITH_ARB_POLY)
#if __FLINT_RELEASE >= 30000
#include <flint/arb_poly.h>
#include <flint/arb_mat.h>
#include <flint/acb.h>
#include <flint/acb_calc.h>
#include <flint/acb_poly.h>
#include <flint/arb_fmpz_poly.h>
#else
#include <arb_poly.h>
#include <arb_mat.h>
#include <acb.h>
#include <acb_calc.h>
#include <acb_poly.h>
#include <arb_fmpz_poly.h>
#endif
#endif

#if defined(WITH_QQBAR)
#if __FLINT_RELEASE >= 30000
#include <flint/qqbar.h>
#else
#include <calcium/qqbar.h>
#endif
#endif
