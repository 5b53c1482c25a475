package fault

import "errors"

// A node's fault ends, stops or cuts off a whole process. A killed node is
// started again only if the fault says after how long.
var (
	killNode      = kind{name: KillNode, fields: []string{"node", "for"}, needs: []string{"node"}, fire: disturbNode}
	pauseNode     = kind{name: PauseNode, fields: []string{"node", "for"}, needs: []string{"node", "for"}, fire: disturbNode}
	partitionNode = kind{name: PartitionNode, fields: []string{"node", "for", "direction"}, needs: []string{"node", "for"}, fire: disturbNode}
	slowLink      = kind{name: SlowLink, fields: []string{"node", "for", "max", "bandwidth"}, needs: []string{"node"}, fire: disturbNode}
)

var errNoNodes = errors.New("this plant has no nodes to disturb")

func disturbNode(r *rule) {
	in := r.in
	if in.opts.Node == nil && in.opts.Harm == nil {
		r.fail(errNoNodes)
		return
	}
	var undo func() error
	r.lasting = true
	r.attempt(func() (err error) {
		if in.opts.Harm != nil {
			undo, err = in.opts.Harm(r.Fault)
		} else {
			undo, err = in.opts.Node(r.Kind, r.Node)
		}
		return err
	}, func() {
		if r.When.For == 0 {
			r.end()
			return
		}
		r.last(func() { in.outside(undo, r.miss) })
	})
}
