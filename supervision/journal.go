package supervision

// A Journal is a checkpoint that is cheap to keep up to date: a snapshot, and
// the entries that came after it. A restarted worker replays them.
type Journal[S, E any] struct {
	snapshot S
	entries  []E
	weight   int
}

// Reset replaces the journal with a snapshot that the worker will not touch again.
func (j *Journal[S, E]) Reset(snapshot S) {
	clear(j.entries)
	j.snapshot, j.entries, j.weight = snapshot, j.entries[:0], 0
}

// Append records an entry, and returns the weight recorded since the snapshot,
// by which the worker judges when a new snapshot pays.
func (j *Journal[S, E]) Append(entry E, weight int) int {
	j.entries = append(j.entries, entry)
	j.weight += weight
	return j.weight
}

// Read returns the snapshot and the entries to replay on a copy of it.
func (j *Journal[S, E]) Read() (S, []E) { return j.snapshot, j.entries }
