// Package wire turns agents' messages into protobuf frames and back, and checks
// those that arrive. An [Encoder] and a [Decoder] serve one connection, which
// must deliver frames in order: they leave out what an earlier frame said.
package wire

import (
	"cmp"
	"errors"

	"github.com/spillover-engine/spillover/actors/protocol"
)

//go:generate go tool -modfile=tools/go.mod buf generate

// Version rises with every change to the frames or to what they mean. Nodes
// talk only to a plant of their own version.
const Version = 3

var errColumns = errors.New("its columns differ in length")

// each converts a slice, and leaves an empty one nil.
func each[From, To any](list []From, convert func(From) To) []To {
	if len(list) == 0 {
		return nil
	}
	converted := make([]To, len(list))
	for i, element := range list {
		converted[i] = convert(element)
	}
	return converted
}

// eachValid is each for a conversion that may fail.
func eachValid[From, To any](list []From, convert func(From) (To, error)) (converted []To, err error) {
	converted = each(list, func(element From) To {
		to, fault := convert(element)
		err = cmp.Or(err, fault)
		return to
	})
	return converted, err
}

func recast[To, From ~int64](list []From) []To { return each(list, func(n From) To { return To(n) }) }

// put sets the next row of a column that leaves out the zeros at its end, so that
// a plant without routes pays nothing for them.
func put[T int32 | int64](column []T, row int, value T) []T {
	if value == 0 {
		return column
	}
	return append(append(column, make([]T, row-len(column))...), value)
}

// at reads a column that put has made.
func at[T int32 | int64](column []T, row int) T {
	if row < len(column) {
		return column[row]
	}
	return 0
}

func allEqual(first int, rest ...int) bool {
	for _, n := range rest {
		if n != first {
			return false
		}
	}
	return true
}

func number(agent protocol.Agent) int32 {
	if agent.Role == protocol.Buffer {
		return agent.Period
	}
	return agent.Owner
}

func agentAt(role uint32, number int32) (agent protocol.Agent, ok bool) {
	switch role {
	case uint32(protocol.Buffer):
		return protocol.BufferAt(number), true
	case uint32(protocol.Owner):
		return protocol.OwnerAt(number), true
	}
	return agent, role == uint32(protocol.Coordinator) && number == 0
}
