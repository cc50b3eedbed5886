package android.net;

import fake.Phone;
import java.util.ArrayList;
import java.util.List;

public abstract class ConnectivityManager {
    public Network[] getAllNetworks() {
        Phone.enter("getAllNetworks");
        Phone.needPermission("ACCESS_NETWORK_STATE");
        List<Network> networks = new ArrayList<>(List.of(new Network("just lost"), new Network("mobile")));
        if (Phone.vpn) networks.add(new Network("vpn"));
        if (Phone.wifiOn && Phone.wifiConnected) networks.add(new Network("wifi"));
        return networks.toArray(new Network[0]);
    }

    public NetworkCapabilities getNetworkCapabilities(Network network) {
        return network.fakeKind.equals("just lost") ? null : new NetworkCapabilities(network.fakeKind);
    }

    public boolean bindProcessToNetwork(Network network) {
        Phone.enter("bindProcessToNetwork");
        if (network != null && Phone.vpn) return false;
        Phone.boundNetwork = network;
        return true;
    }

    protected ConnectivityManager() {}
}
