package refine

import (
	"math/rand/v2"
	"slices"
)

// bandWidth is about how many periods are judged as one.
const bandWidth = 24

// A splice combines the best of all drafts. No trade crosses from one band of periods into another, so each
// owner's stock between bands stays as it is, and the lots of a band may come from any draft, as it stood at any time.
// On a long horizon a whole draft is seldom at its best, or even fits.
type splice []band

// A band keeps the cheapest lots that have fitted its periods.
type band struct {
	first, end int
	// lots are a whole plan, and never written. rise is what their band adds to the plan that the drafts began as.
	lots [][]int64
	rise float64
}

// banded reports whether the periods that may move make more than one band.
func (p *plant) banded(width int) bool { return 2*(p.horizon-p.firm) > 3*width }

// newSplice cuts the periods that may move into bands, at random, or leaves them whole.
func newSplice(p *plant, lots [][]int64, width int, random *rand.Rand) (s splice) {
	for first := p.firm; first < p.horizon; first = s[len(s)-1].end {
		end := first + width
		if first == p.firm && p.banded(width) {
			end = first + width/2 + random.IntN(width)
		}
		if 2*(p.horizon-end) <= width {
			end = p.horizon
		}
		s = append(s, band{first: first, end: end, lots: lots})
	}
	return s
}

// at returns the index of a period's band.
func (s splice) at(t int) int {
	i, _ := slices.BinarySearchFunc(s, t+1, func(b band, end int) int { return b.end - end })
	return i
}

// note keeps each band in which a draft fits, and is the cheapest so far.
func (s splice) note(p *plant, d *draft) {
	var lots [][]int64
	for i := range s {
		b := &s[i]
		if d.rises[i] >= b.rise-p.roundoff*d.cost || !d.fits(p, b.first, b.end) {
			continue
		}
		if lots == nil {
			lots = slices.Clone(d.lots)
		}
		b.lots, b.rise = lots, d.rises[i]
	}
}

// lots returns an owner's lots from all the bands.
func (s splice) lots(i, horizon int) []int64 {
	lots := slices.Clone(s[0].lots[i])
	for _, b := range s[1:] {
		for route := 0; route < len(lots); route += horizon {
			copy(lots[route+b.first:route+b.end], b.lots[i][route+b.first:])
		}
	}
	return lots
}
