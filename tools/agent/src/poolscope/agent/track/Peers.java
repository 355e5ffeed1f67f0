package poolscope.agent.track;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.URI;
import java.nio.channels.NetworkChannel;
import java.nio.channels.SocketChannel;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import poolscope.agent.names.Reflect;

/** The hosts and ports that tasks call. No name is ever looked up. */
final class Peers {
    private static final int MOST = 200;
    private static final int MOST_ADDRESSES = 4_096;

    /** Its own lock guards it. It counts the calls of all tasks, sampled or not. */
    static final class Peer implements Described {
        private final String name;
        private int calls;
        private int mostCalls;
        private long changedAt;
        private long share;

        Peer(String name) {
            this.name = name;
        }

        /** Gives the time so far, with each moment divided by the calls that it then had. */
        synchronized long addCalls(int more, long now) {
            if (calls == 0 || now - changedAt > 0) {
                share += calls == 0 ? 0 : (now - changedAt) / calls;
                changedAt = now;
            }
            calls += more;
            mostCalls = Math.max(mostCalls, calls);
            return share;
        }

        @Override
        public String noun() {
            return "peer";
        }

        @Override
        public synchronized Map<String, Object> describe() {
            return new TreeMap<>(Map.of("name", name, "peak", mostCalls));
        }
    }

    private final Map<String, Peer> byName = new ConcurrentHashMap<>();
    private final Map<SocketAddress, Peer> byAddress = new ConcurrentHashMap<>();
    private final Set<Integer> listening = ConcurrentHashMap.newKeySet();
    private final Peer others = new Peer("other hosts");

    void forgetPeaks() {
        for (Peer peer : byName.values()) {
            synchronized (peer) {
                peer.mostCalls = peer.calls;
            }
        }
    }

    /** Sockets are SocketImpls or channels. */
    void noteListening(Object socket) {
        int port = localPort(socket);
        if (port > 0) {
            listening.add(port);
        }
    }

    /** Null if a client is at the other end, or nothing is. */
    Peer ofSocket(Object socket) {
        if (listening.contains(localPort(socket))) {
            return null;
        }
        try {
            return socket instanceof SocketChannel channel ? ofAddress(channel.getRemoteAddress())
                    : Reflect.field(socket, "address") instanceof InetAddress host
                            && Reflect.field(socket, "port") instanceof Integer port
                            ? ofAddress(new InetSocketAddress(host, port)) : null;
        } catch (IOException closed) {
            return null;
        }
    }

    Peer ofAddress(Object remote) {
        if (!(remote instanceof SocketAddress address)) {
            return null;
        }
        Peer peer = byAddress.get(address);
        if (peer == null) {
            peer = named(address instanceof InetSocketAddress internet
                    ? internet.getHostString() + ":" + internet.getPort() : address.toString());
            if (byAddress.size() < MOST_ADDRESSES) {
                byAddress.put(address, peer);
            }
        }
        return peer;
    }

    Peer ofHttpRequest(Object request) {
        if (!(Reflect.call(request, "uri") instanceof URI uri)) {
            return null;
        }
        int usual = "https".equalsIgnoreCase(uri.getScheme()) ? 443 : 80;
        return named(uri.getHost() + ":" + (uri.getPort() < 0 ? usual : uri.getPort()));
    }

    private Peer named(String name) {
        if (byName.size() < MOST && !byName.containsKey(name)) {
            byName.putIfAbsent(name, new Peer(name));
        }
        return byName.getOrDefault(name, others);
    }

    private static int localPort(Object socket) {
        try {
            return socket instanceof NetworkChannel channel
                    ? channel.getLocalAddress() instanceof InetSocketAddress at ? at.getPort() : 0
                    : Reflect.field(socket, "localport") instanceof Integer port ? port : 0;
        } catch (IOException closed) {
            return 0;
        }
    }
}
