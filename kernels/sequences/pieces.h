// A move is described as the pieces of old routes that each new route joins. The description is
// handed to a sink: a problem's pricing.h turns it into a cost, and splicing.h into the routes
// themselves.
#pragma once

namespace salvo::kernels {

/// From the route's start up to this slot. Backwards, it closes a route instead of opening one.
template <class At, bool Backwards = false>
struct Head {
  At last;
};

/// From this slot to the route's end. Backwards, it opens a route instead of closing one.
template <class At, bool Backwards = false>
struct Tail {
  At first;
};

/// Opens a route whose head is another's: it runs on the vehicle of this slot. Without this piece,
/// a route runs on the vehicle of its head.
template <class At>
struct VehicleOf {
  At slot;
};

/// The same small number of elements in every lane, possibly none.
template <class At>
struct String {
  At first;
  int size;
  bool backwards;
};

/// The elements from one slot to another. Empty in a lane whose last slot is before its first.
template <class First, class Last>
struct Stretch {
  First first;
  Last last;
  bool backwards;
};

}  // namespace salvo::kernels
