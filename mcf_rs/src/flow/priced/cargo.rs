//! The paths of one block's commodities, with a journal so that a transaction can be undone.

use super::commodities::Commodity;
use super::layout::PackedPath;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub struct PathFlow {
    pub rides: PackedPath,
    pub ffe: f32,
    /// A position among the block's commodities.
    pub commodity: u32,
    /// The commodity's next path.
    next: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Assignment {
    pub rejected_ffe: f32,
    first: u32,
}

#[derive(Clone, Debug)]
pub struct Cargo {
    paths: Vec<PathFlow>,
    assignments: Vec<Assignment>,
    kept_paths: usize,
    path_journal: Vec<(u32, PathFlow)>,
    assignment_journal: Vec<(u32, Assignment)>,
}

impl Cargo {
    pub fn rejected(commodities: &[Commodity]) -> Self {
        let assignments = (commodities.iter())
            .map(|commodity| Assignment { rejected_ffe: commodity.ffe, first: NONE });
        Cargo {
            paths: Vec::new(),
            assignments: assignments.collect(),
            kept_paths: 0,
            path_journal: Vec::new(),
            assignment_journal: Vec::new(),
        }
    }

    /// Some may be empty.
    pub fn paths(&self) -> &[PathFlow] {
        &self.paths
    }

    pub fn assignments(&self) -> &[Assignment] {
        &self.assignments
    }

    #[inline(always)]
    pub fn path_mut(&mut self, index: usize) -> &mut PathFlow {
        let path = &mut self.paths[index];
        self.path_journal.push((index as u32, *path));
        path
    }

    #[inline(always)]
    pub fn assignment_mut(&mut self, commodity: usize) -> &mut Assignment {
        let assignment = &mut self.assignments[commodity];
        self.assignment_journal.push((commodity as u32, *assignment));
        assignment
    }

    /// Put more of a commodity on a path.
    #[inline(always)]
    pub fn add(&mut self, commodity: usize, rides: &PackedPath, ffe: f32) {
        let (mut index, mut empty) = (self.assignments[commodity].first, NONE);
        while index != NONE {
            let path = &self.paths[index as usize];
            if path.ffe == 0.0 {
                empty = index;
            } else if path.rides == *rides {
                self.path_mut(index as usize).ffe += ffe;
                return;
            }
            index = path.next;
        }
        if empty == NONE {
            let index = self.paths.len() as u32;
            let next = std::mem::replace(&mut self.assignment_mut(commodity).first, index);
            self.paths.push(PathFlow { rides: *rides, ffe, commodity: commodity as u32, next });
        } else {
            let path = self.path_mut(empty as usize);
            (path.rides, path.ffe) = (*rides, ffe);
        }
    }

    /// Make the present state the one that [`Cargo::undo`] returns to.
    pub fn keep(&mut self) {
        self.kept_paths = self.paths.len();
        self.path_journal.clear();
        self.assignment_journal.clear();
    }

    pub fn undo(&mut self) {
        for (index, path) in self.path_journal.drain(..).rev() {
            self.paths[index as usize] = path;
        }
        for (commodity, assignment) in self.assignment_journal.drain(..).rev() {
            self.assignments[commodity as usize] = assignment;
        }
        self.paths.truncate(self.kept_paths);
    }

    /// Drop empty paths and the rounding errors in the rejected amounts, then keep.
    pub fn tidy(&mut self, commodities: &[Commodity]) {
        self.paths.retain(|path| path.ffe > 0.0);
        for (assignment, commodity) in self.assignments.iter_mut().zip(commodities) {
            *assignment = Assignment { rejected_ffe: commodity.ffe, first: NONE };
        }
        for (index, path) in (0..).zip(&mut self.paths) {
            let assignment = &mut self.assignments[path.commodity as usize];
            path.next = std::mem::replace(&mut assignment.first, index);
            path.ffe = path.ffe.min(assignment.rejected_ffe);
            assignment.rejected_ffe -= path.ffe;
        }
        self.keep();
    }
}
