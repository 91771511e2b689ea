"""The time-step core of adhesive motor dynamics, in nm, s and pN.

setup.py compiles this one module for each instruction set. Start reading at run/loop.pxi, or for
the point cargo at point/loop.pxi.
"""
import zlib

from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.math cimport INFINITY, M_PI, NAN, acos, ceil, copysign, fabs, floor, llrint, sqrt
from libc.stdint cimport INT64_MAX, int16_t, int32_t, int64_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcpy, memset

from lanes cimport (
    BLOCK, CPU_HAS_AVX2, CPU_HAS_AVX512, LANES, VECTORS_PER_BLOCK, bits_of, choose, equal, first_lane,
    from_bits, from_signed, get, get_word, greater, keep, lanes_equal, lanes_greater, load_words, put,
    put_word, shift_left, shift_right, shift_right_signed, splat, splat_word, store_floats,
    store_words, transpose, vabs, vfloat, vmax, vmin, vsqrt, vword, word_constant,
)

# A struct must come after those that it holds. Functions may come in any order.
include "numerics/arithmetic.pxi"
include "numerics/memory.pxi"
include "numerics/curve.pxi"
include "numerics/random.pxi"
include "numerics/trials.pxi"
include "numerics/sphere.pxi"

include "track/tracks.pxi"
include "track/search.pxi"

include "bead/mobility.pxi"
include "bead/surroundings.pxi"
include "bead/contact.pxi"
include "bead/bead.pxi"
include "bead/slowing.pxi"

include "laws/linker.pxi"
include "laws/speed.pxi"
include "laws/escape.pxi"

include "run/pace.pxi"
include "motors/links.pxi"
include "motors/anchors.pxi"
include "motors/slots.pxi"
include "motors/forces.pxi"
include "motors/placement.pxi"
include "motors/activation.pxi"
include "motors/binding.pxi"
include "motors/all_bound.pxi"
include "motors/stepping.pxi"
include "motors/unbinding.pxi"
include "motors/species.pxi"

include "run/watch.pxi"
include "run/record.pxi"
include "run/observers.pxi"
include "run/frames.pxi"
include "run/camera.pxi"
include "run/stages.pxi"
include "point/cargo.pxi"
include "point/rates.pxi"
include "run/state.pxi"
include "run/lanes.pxi"
include "run/blocks.pxi"
include "run/loop.pxi"
include "run/model.pxi"
include "run/classes.pxi"
include "run/probes.pxi"

include "point/balance.pxi"
include "point/sites.pxi"
include "point/events.pxi"
include "point/journey.pxi"
include "point/watching.pxi"
include "point/loop.pxi"
include "point/traveller.pxi"
