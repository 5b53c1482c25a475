package owner

import (
	"github.com/spillover-engine/spillover/actors/internal/liquid"
	"github.com/spillover-engine/spillover/actors/internal/step"
)

var (
	spareEdits    step.Spare[edit]
	spareRequests step.Spare[request]
)

// scratch is space that one step after another uses. Its edits and requests are borrowed for a step.
type scratch struct {
	edits []edit
	// editAt has 1 + the index in edits for each period, or 0.
	editAt []int32
	// atLot is all zero between uses.
	atLot    []int32
	requests []request
}

// An edit is what a step does to one liquid's record.
type edit struct {
	period int32
	// wake asks for a turn, and reset for one that restates all claims.
	wake, reset bool
	// booked is what the buffers have on their books for the liquid.
	booked liquid.Claims
	news   liquid.Claims
	// turn is set until the liquid has decided.
	turn *liquid.Turn
}

// edit must come before any change to a record. Its result is valid until the next call.
func (o *Owner) edit(t int32) *edit {
	if o.editAt[t] == 0 {
		o.edits = append(o.edits, edit{period: t, booked: o.records[t].claims})
		o.editAt[t] = int32(len(o.edits))
	}
	return &o.edits[o.editAt[t]-1]
}

func (o *Owner) edited(t int32) *edit {
	if at := o.editAt[t]; at > 0 {
		return &o.edits[at-1]
	}
	return nil
}

// awaited returns the edit of a liquid that has yet to decide, or nil.
func (o *Owner) awaited(t int32) *edit {
	if edit := o.edited(t); edit != nil && edit.turn != nil {
		return edit
	}
	return nil
}
