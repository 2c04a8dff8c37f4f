//! Union-find over numbered members.

pub struct Leaders(Vec<usize>);

impl Leaders {
    pub fn new(members: usize) -> Self {
        Self((0..members).collect())
    }

    /// The least member of the group that has `member`.
    pub fn of(&mut self, mut member: usize) -> usize {
        while self.0[member] != member {
            self.0[member] = self.0[self.0[member]];
            member = self.0[member];
        }
        member
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.of(a), self.of(b));
        self.0[a.max(b)] = a.min(b);
    }
}
