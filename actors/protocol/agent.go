// Package protocol holds the messages that agents exchange. It is for programs
// that inject faults or carry messages between machines; planning needs none of it.
//
// The coordinator numbers the steps of a run. In each it calls some owners or
// some buffers, and tells each whose parcels of the step before to wait for.
// What an agent does depends only on that call and those parcels, and it
// repeats its last answer on demand. So a message may be lost, repeated, late
// or out of order without changing the plan. Messages never change once sent.
//
// Periods, owners, resources and routes are counted from 0 here. A buffer's number
// is its resource times the horizon, plus its period. An item's lots are listed
// likewise, by route and then by period. With one resource and one route, both are the period.
package protocol

import "fmt"

// A Role is a kind of agent.
type Role uint8

// The roles.
const (
	Coordinator Role = iota
	Buffer
	Owner
	Liquid
)

func (r Role) String() string {
	if r > Liquid {
		return fmt.Sprintf("role %d", uint8(r))
	}
	return [...]string{"coordinator", "buffer", "owner", "liquid"}[r]
}

// An Agent is an address. The zero value is the coordinator's.
type Agent struct {
	Role Role
	// Owner is set for an owner and its liquids. Owners are numbered in the
	// order their items came, and a number is never used again.
	Owner int32
	// Period is set for a liquid. For a buffer it is the buffer's number.
	Period int32
}

// BufferAt returns the address of the buffer with this number.
func BufferAt(period int32) Agent { return Agent{Role: Buffer, Period: period} }

// OwnerAt returns the address of an owner.
func OwnerAt(owner int32) Agent { return Agent{Role: Owner, Owner: owner} }

// LiquidAt returns the address of an owner's liquid in a period.
func LiquidAt(owner, period int32) Agent { return Agent{Role: Liquid, Owner: owner, Period: period} }

// A Header starts every message.
type Header struct {
	From, To Agent
	// Epoch rises each time the sender restarts.
	Epoch uint64
	Step  uint64
}

// Head returns the header, and so makes whatever embeds it a Message.
func (h *Header) Head() *Header { return h }

// A Message is a pointer to one of this package's message types, or to one
// that stays between an owner and its liquids.
type Message interface {
	Head() *Header
}
