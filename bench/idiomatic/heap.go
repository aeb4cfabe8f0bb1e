package idiomatic

type minHeap []int

func runHeap(round int) int {
	const size = 300 * scale
	var heap minHeap
	for i := range size {
		heap.push(scattered(i, round))
	}
	sum := 0
	for len(heap) > 0 {
		sum = (sum*3 + heap.pop()) % modulus
	}
	return sum
}

func (h *minHeap) push(value int) {
	items := append(*h, value)
	for i := len(items) - 1; i > 0; {
		parent := (i - 1) / 2
		if items[parent] <= items[i] {
			break
		}
		items[i], items[parent] = items[parent], items[i]
		i = parent
	}
	*h = items
}

func (h *minHeap) pop() int {
	items := *h
	least, last := items[0], len(items)-1
	items[0] = items[last]
	items = items[:last]
	for i := 0; 2*i+1 < last; {
		child := 2*i + 1
		if child+1 < last && items[child+1] < items[child] {
			child++
		}
		if items[i] <= items[child] {
			break
		}
		items[i], items[child] = items[child], items[i]
		i = child
	}
	*h = items
	return least
}
