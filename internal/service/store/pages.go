package store

import (
	"encoding/binary"
	"fmt"
	"io"
)

// bbolt's layout, in the machine's byte order. A page has a header and then its elements.
const (
	headerSize, elementSize, bucketSize = 16, 16, 16
	branchPage, leafPage                = 1, 2
	bucketElement                       = 1
)

var order = binary.NativeEndian

// checkTree demands that the pages under a root form a tree. bbolt's cursor would
// follow a cycle until the memory runs out, which no recover can catch.
func checkTree(file io.ReaderAt, pageSize int, root uint64) error {
	seen := map[uint64]bool{}
	for queue := []uint64{root}; len(queue) > 0; {
		id := queue[0]
		if seen[id] {
			return fmt.Errorf("page %d is linked twice", id)
		}
		seen[id] = true
		children, err := links(file, int64(id)*int64(pageSize))
		if err != nil {
			// The cause is left unwrapped, or a bad offset would pass for a file that cannot be read.
			return fmt.Errorf("page %d: %s", id, err.Error())
		}
		queue = append(queue[1:], children...)
	}
	return nil
}

// links returns the pages that the one at an offset leads to.
func links(file io.ReaderAt, at int64) (children []uint64, err error) {
	header := make([]byte, headerSize)
	if _, err := file.ReadAt(header, at); err != nil {
		return nil, err
	}
	kind, count := order.Uint16(header[8:]), int(order.Uint16(header[10:]))
	if kind != leafPage && (kind != branchPage || count == 0) {
		return nil, fmt.Errorf("it is of kind %d with %d elements, and no part of a tree", kind, count)
	}
	elements := make([]byte, count*elementSize)
	if _, err := file.ReadAt(elements, at+headerSize); err != nil {
		return nil, err
	}
	for i := range count {
		element := elements[i*elementSize:]
		if kind == branchPage {
			children = append(children, order.Uint64(element[8:]))
			continue
		} else if order.Uint32(element)&bucketElement == 0 {
			continue
		}
		// A bucket names its root, or else holds it as one leaf.
		bucket := make([]byte, bucketSize+headerSize)
		value := at + headerSize + int64(i*elementSize) + int64(order.Uint32(element[4:])) + int64(order.Uint32(element[8:]))
		n, err := file.ReadAt(bucket, value)
		switch root := order.Uint64(bucket); {
		case n < bucketSize:
			return nil, err
		case root != 0:
			children = append(children, root)
		case order.Uint16(bucket[bucketSize+8:]) != leafPage:
			return nil, fmt.Errorf("its bucket %d holds no leaf", i)
		}
	}
	return children, nil
}
