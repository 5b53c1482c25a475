package core

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/spillover-engine/spillover/actors/protocol"
	"github.com/spillover-engine/spillover/internal/node/wire/pb"
)

// A watch is a runtime whose clock the test moves.
type watch struct {
	now time.Duration
	due map[time.Duration][]func()
}

func (w *watch) Schedule(turn func()) { w.After(0, turn) }
func (*watch) Throughput() int        { return 1 }
func (*watch) Busy() bool             { return false }
func (w *watch) Now() time.Duration   { return w.now }

func (w *watch) After(delay time.Duration, fn func()) func() {
	w.due[w.now+delay] = append(w.due[w.now+delay], fn)
	return nil
}

func (w *watch) run(span time.Duration, each func()) {
	for end := w.now + span; w.now < end; w.now += time.Millisecond {
		each()
		for i := 0; i < len(w.due[w.now]); i++ {
			w.due[w.now][i]()
		}
	}
}

// A tube holds packets until the test takes them.
type tube struct{ packets []*pb.Packet }

func (t *tube) Write(packet *pb.Packet) error {
	t.packets = append(t.packets, packet)
	return nil
}

func (*tube) Close() {}

// A pair is a plant's end and a node's, and what the node has been sent.
type pair struct {
	watch
	plant, node *Conn
	down, up    tube
	frames      []*pb.Frame
	busy        bool
}

func newPair() *pair {
	p := &pair{watch: watch{due: map[time.Duration][]func(){}}}
	p.plant = Open("acme", &p.down, p, func(*Conn) Party { return Party{} })
	p.node = Open("acme", &p.up, p, func(*Conn) Party {
		return Party{Idle: func() bool { return !p.busy }, Handle: func(frame *pb.Frame) error {
			p.frames = append(p.frames, frame)
			return nil
		}}
	})
	return p
}

// carry lets so many bytes a millisecond down to the node, and returns the most that waited.
func (p *pair) carry(span time.Duration, rate int, each func()) (most int) {
	credit := 0
	p.run(span, func() {
		each()
		waiting := 0
		for _, packet := range p.down.packets {
			waiting += len(packet.Data)
		}
		most = max(most, waiting)
		for credit += rate; len(p.down.packets) > 0 && len(p.down.packets[0].Data) <= credit; p.down.packets = p.down.packets[1:] {
			credit -= len(p.down.packets[0].Data)
			p.node.Receive(p.down.packets[0])
		}
		for ; len(p.up.packets) > 0; p.up.packets = p.up.packets[1:] {
			p.plant.Receive(p.up.packets[0])
		}
	})
	return most
}

func TestSlowIsNotDeadAndNothingIsSentTwice(t *testing.T) {
	p := newPair()
	p.plant.Send(&pb.Frame{Refusal: &pb.Refusal{Reason: strings.Repeat("x", 2<<20)}})
	repeat := func() {
		p.plant.Post(&protocol.Clear{Header: protocol.Header{To: protocol.BufferAt(0), Step: 1}}, true)
	}
	p.busy = true
	most := p.carry(time.Minute, 60, repeat)
	if err := errors.Join(p.plant.Err(), p.node.Err()); err != nil || len(p.frames) != 2 || len(p.frames[1].Messages) != 1 || most > windowWeight+packetBytes {
		t.Fatalf("%d frames came, and %d bytes waited on the way: %v", len(p.frames), most, err)
	}
	p.busy = false
	if p.carry(300*time.Millisecond, 60, repeat); len(p.frames) < 3 {
		t.Error("a call that an idle node has not answered is not repeated")
	}
}

func TestAPeerThatTakesNothingIsHungUpOn(t *testing.T) {
	silent, behind := newPair(), newPair()
	silent.run(6*time.Second, func() {})
	for range maxBatches + 1 {
		behind.plant.Send(&pb.Frame{Leave: true})
	}
	if !errors.Is(silent.plant.Err(), errSilent) || !errors.Is(behind.plant.Err(), errBehind) {
		t.Errorf("the errors are %v and %v", silent.plant.Err(), behind.plant.Err())
	}
}
