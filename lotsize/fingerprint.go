package lotsize

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"
	"slices"
)

// Fingerprint returns a hash of what the problem means, however it was spelled:
// a constant series counts as one number, a default as its value, and period
// labels not at all.
func (p *Problem) Fingerprint() string {
	hash := sha256.New()
	var c canonical
	c.whole(int64(p.Horizon()), int64(p.Frozen), int64(len(p.Items)))
	c.real(p.Capacity...)
	hash.Write(c)
	for i := range p.Items {
		c = c[:0]
		c.item(&p.Items[i], p.Frozen)
		hash.Write(c)
	}
	return hex.EncodeToString(hash.Sum(nil)[:16])
}

// canonical is the one spelling of a problem that is hashed. Stored plans hold
// the hash, so it must never change.
type canonical []byte

func (c *canonical) item(it *Item, frozen int) {
	c.whole(int64(len(it.Name)), int64(len(it.Owner)), it.InitialStock)
	*c = append(append(*c, it.Name...), it.Owner...)
	c.whole(it.Demand...)
	c.real(it.UnitUsage(), it.SetupTime, it.SurplusCost)
	for _, name := range seriesNames {
		s := *it.series(name)
		leftOut := len(s) == 0 && name == "backorder_cost"
		if !leftOut && !slices.ContainsFunc(s, func(cost float64) bool { return cost != s[0] }) {
			s = Series{s.At(0)}
		}
		c.whole(int64(len(s)))
		c.real(s...)
	}
	if it.LostSaleCost == nil {
		c.real(-1)
	} else {
		c.real(*it.LostSaleCost)
	}
	for _, pin := range it.Pins {
		if pin.Quantity > 0 || pin.Period > frozen {
			c.whole(int64(pin.Period), pin.Quantity)
		}
	}
	c.whole(0)
}

func (c *canonical) whole(values ...int64) {
	for _, value := range values {
		*c = binary.AppendVarint(*c, value)
	}
}

func (c *canonical) real(values ...float64) {
	for _, value := range values {
		if value == 0 {
			value = 0 // Not -0.
		}
		*c = binary.LittleEndian.AppendUint64(*c, math.Float64bits(value))
	}
}
