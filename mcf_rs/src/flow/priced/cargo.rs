//! The paths of one block's orders, with a journal so that a trial can be undone.

use super::layout::Hops;
use super::market::Block;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub struct Parcel {
    pub hops: Hops,
    pub ffe: f32,
    /// A position in [`Block::orders`].
    pub order: u32,
    /// The order's next parcel.
    next: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Booking {
    pub rejected_ffe: f32,
    first: u32,
}

#[derive(Clone, Debug)]
pub struct Cargo {
    parcels: Vec<Parcel>,
    bookings: Vec<Booking>,
    kept_parcels: usize,
    parcel_journal: Vec<(u32, Parcel)>,
    booking_journal: Vec<(u32, Booking)>,
}

impl Cargo {
    pub fn rejected(block: &Block) -> Self {
        let bookings =
            block.orders.iter().map(|order| Booking { rejected_ffe: order.ffe, first: NONE });
        Cargo {
            parcels: Vec::new(),
            bookings: bookings.collect(),
            kept_parcels: 0,
            parcel_journal: Vec::new(),
            booking_journal: Vec::new(),
        }
    }

    /// Some may be empty.
    pub fn parcels(&self) -> &[Parcel] {
        &self.parcels
    }

    pub fn bookings(&self) -> &[Booking] {
        &self.bookings
    }

    #[inline(always)]
    pub fn parcel_mut(&mut self, index: usize) -> &mut Parcel {
        let parcel = &mut self.parcels[index];
        self.parcel_journal.push((index as u32, *parcel));
        parcel
    }

    #[inline(always)]
    pub fn booking_mut(&mut self, order: usize) -> &mut Booking {
        let booking = &mut self.bookings[order];
        self.booking_journal.push((order as u32, *booking));
        booking
    }

    /// Put more of an order on a path.
    #[inline(always)]
    pub fn add(&mut self, order: usize, hops: &Hops, ffe: f32) {
        let (mut index, mut empty) = (self.bookings[order].first, NONE);
        while index != NONE {
            let parcel = &self.parcels[index as usize];
            if parcel.ffe == 0.0 {
                empty = index;
            } else if parcel.hops == *hops {
                self.parcel_mut(index as usize).ffe += ffe;
                return;
            }
            index = parcel.next;
        }
        if empty == NONE {
            let index = self.parcels.len() as u32;
            let next = std::mem::replace(&mut self.booking_mut(order).first, index);
            self.parcels.push(Parcel { hops: *hops, ffe, order: order as u32, next });
        } else {
            let parcel = self.parcel_mut(empty as usize);
            (parcel.hops, parcel.ffe) = (*hops, ffe);
        }
    }

    /// Make the present state the one that [`Cargo::undo`] returns to.
    pub fn keep(&mut self) {
        self.kept_parcels = self.parcels.len();
        self.parcel_journal.clear();
        self.booking_journal.clear();
    }

    pub fn undo(&mut self) {
        for (index, parcel) in self.parcel_journal.drain(..).rev() {
            self.parcels[index as usize] = parcel;
        }
        for (order, booking) in self.booking_journal.drain(..).rev() {
            self.bookings[order as usize] = booking;
        }
        self.parcels.truncate(self.kept_parcels);
    }

    /// Drop empty parcels and the rounding errors in the rejected amounts, then keep.
    pub fn tidy(&mut self, block: &Block) {
        self.parcels.retain(|parcel| parcel.ffe > 0.0);
        for (booking, order) in self.bookings.iter_mut().zip(&block.orders) {
            *booking = Booking { rejected_ffe: order.ffe, first: NONE };
        }
        for (index, parcel) in (0..).zip(&mut self.parcels) {
            let booking = &mut self.bookings[parcel.order as usize];
            parcel.next = std::mem::replace(&mut booking.first, index);
            parcel.ffe = parcel.ffe.min(booking.rejected_ffe);
            booking.rejected_ffe -= parcel.ffe;
        }
        self.keep();
    }
}
