import leon.collection._
import leon.lang._

/** The result skips the helper that restores the invariant. */
object ForgottenHelper {
  case class Queue(front: List[BigInt], back: List[BigInt]) {
    def items: Set[BigInt] = front.content ++ back.content
    def isReady: Boolean = front.nonEmpty || back.isEmpty
  }

  def ready(queue: Queue): Queue = {
    if (queue.front.isEmpty) Queue(queue.back.reverse, Nil()) else queue
  } ensuring { next => next.isReady && next.items == queue.items }

  def pop(queue: Queue): Queue = {
    require(queue.front.nonEmpty)
    Queue(queue.front.tail, queue.back)
  } ensuring { next => next.isReady && next.items == queue.front.tail.content ++ queue.back.content }
}
